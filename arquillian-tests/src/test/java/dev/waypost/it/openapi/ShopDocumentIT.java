package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.it.example.LaunchedShop;
import dev.waypost.it.host.App;
import dev.waypost.it.host.Chromium;
import dev.waypost.it.host.Host;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.it.host.Libraries;
import dev.waypost.it.host.Needs;
import dev.waypost.it.host.OnHosts;
import dev.waypost.it.host.Trait;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example's document, and the tools that read it. */
@OnHosts({Host.GRIZZLY, Host.PAYARA6, Host.PAYARA7, Host.PAYARA_SERVER, Host.GLASSFISH})
class ShopDocumentIT extends HttpSuite {
  private static final String CLIENT =
      """
      import java.util.Base64;
      import org.openapitools.client.*;
      import org.openapitools.client.api.*;
      import org.openapitools.client.model.*;

      public class Shopper {
        public static void main(String[] args) throws Exception {
          ApiClient client = new ApiClient();
          client.updateBaseUri(args[0]);
          Product ink = new ProductsApi(client).productsGetAll(null, null, null, null, "ink").get(0);
          System.out.println(ink.getName());

          NewOrder order = new NewOrder().addLinesItem(new Item().productId(ink.getId()).quantity(3));
          try {
            new OrdersApi(client).ordersPlace(1, order);
          } catch (ApiException e) {
            System.out.println(e.getCode());
          }

          String basic = Base64.getEncoder().encodeToString("library:library-demo".getBytes());
          client.setRequestInterceptor(request -> request.header("Authorization", "Basic " + basic));
          OrdersApi orders = new OrdersApi(client);
          Order placed = orders.ordersPlace(1, order);
          System.out.println(orders.order(1, placed.getId()).getLines().get(0).getQuantity());
        }
      }
      """;

  private LaunchedShop launched;
  private HttpCaller shop;

  private static Path war() {
    return Path.of(System.getProperty("example.war"));
  }

  @Override
  protected App app() {
    return App.war(war());
  }

  @BeforeAll
  void open() throws Exception {
    launched = host() == Host.GRIZZLY ? new LaunchedShop(war()) : null;
    shop = launched == null ? this : launched;
  }

  @AfterAll
  void close() throws InterruptedException {
    if (launched != null) {
      launched.stop();
    }
  }

  @Test
  void theDocumentHasOurRoutesAndThePlainOnes() {
    assertThat(Documents.valid(shop.get("/docs/openapi.json")))
        .contains("Stationery shop", "/customers/{customerId}/orders/{orderId}\"", "/status\"")
        .doesNotContain("/docs", "waypost");
  }

  @Test
  @Needs(Trait.MICROPROFILE)
  void payaraListsTheShopItself() {
    assertThat(Documents.valid(Documents.ofPayara(base())))
        .contains("/api/customers/{customerId}/orders/{orderId}\"", "/api/status\"");
  }

  @Test
  @OnHosts({Host.GRIZZLY, Host.PAYARA6})
  void swaggerUiShowsTheOperationsWithNoOutsideHost() throws Exception {
    shop.get("/docs/swagger-ui.css").hasStatus(200).hasContentType("text/css");
    assertThat(Chromium.find().dumpDom(shop.url("/docs")))
        .contains("operations-Orders-ordersPlace", "Authorize")
        .doesNotContain("errors-wrapper", "src=\"http");
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void theBannerNamesThePage() {
    assertThat(launched.output()).contains(shop.url("/docs"));
  }

  @Test
  @OnHosts(Host.GRIZZLY)
  void aGeneratedClientPlacesAnOrder(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("shop.json"), shop.get("/docs/openapi.json").body());
    Files.writeString(folder.resolve("Shopper.java"), CLIENT);
    run(
        folder,
        "java",
        "-XX:TieredStopAtLevel=1",
        "-jar",
        System.getProperty("openapi.generator"),
        "generate",
        "--input-spec=shop.json",
        "--generator-name=java",
        "--library=native",
        "--additional-properties=useJakartaEe=true,openApiNullable=false",
        "--global-property=apiTests=false,modelTests=false,apiDocs=false,modelDocs=false");
    String libraries =
        Stream.of(
                "jackson-core",
                "jackson-databind",
                "jackson-annotations",
                "jackson-datatype-jsr310",
                "jakarta.annotation-api")
            .map(artifact -> Libraries.jar(artifact).toString())
            .collect(Collectors.joining(File.pathSeparator, "classes" + File.pathSeparator, ""));
    run(
        folder,
        "javac",
        "-d",
        "classes",
        "-cp",
        libraries,
        "-sourcepath",
        "src/main/java",
        "Shopper.java");

    String server = shop.get("/docs/openapi.json").json().at("/servers/0/url").asText();
    assertThat(
            run(folder, "java", "-cp", libraries, "Shopper", shop.base().resolve(server).toString())
                .lines())
        .containsExactly("Blue ink", "401", "3");
  }

  private static String run(Path folder, String tool, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", tool).toString());
    Path log = folder.resolve("output.log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ends", tool).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(log)).isZero();
    return Files.readString(log);
  }
}
