package dev.waypost.example.launch;

/** What a launcher prints once the shop is up. */
final class Banner {
  private static final String TEXT =
      """

      The shop is running on %2$s. Try:

        curl %1$s/products
        curl %1$s/products/2000000000015
        curl -u library:library-demo %1$s/customers/1/orders/1/lines
        curl -u admin:admin-demo %1$s/admin/sales

      Route explorer: %1$s/explorer  (admin, admin-demo)
      Swagger UI:     %1$s/docs
      OpenAPI:        %1$s/docs/openapi.json
      Shop window:    %1$s/

      Ctrl-C stops it.
      """;

  private Banner() {}

  static void print(String server, int port) {
    System.out.print(TEXT.formatted("http://127.0.0.1:" + port + "/api", server));
  }
}
