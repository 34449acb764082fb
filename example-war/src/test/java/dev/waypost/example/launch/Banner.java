package dev.waypost.example.launch;

/** What a launcher prints once the shop is up. */
final class Banner {
  private static final String TEXT =
      """

      The shop is running on %2$s. Try:

        curl %1$s/products

      Ctrl-C stops it.
      """;

  private Banner() {}

  static void print(String server, int port) {
    System.out.print(TEXT.formatted("http://127.0.0.1:" + port + "/api", server));
  }
}
