package dev.waypost.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.ActionName;
import dev.waypost.Controller;
import dev.waypost.it.host.App;
import dev.waypost.it.host.HttpSuite;
import jakarta.ws.rs.GET;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What serves a controller's state is no action, whether a person, Lombok or Kotlin wrote it. */
class AccessorsIT extends HttpSuite {
  private static final String LOMBOK =
      """
      package made;

      import dev.waypost.Controller;
      import lombok.*;
      import lombok.experimental.Accessors;

      @Controller("lombok")
      @Data @With @Builder(toBuilder = true) @NoArgsConstructor @AllArgsConstructor
      public class Made {
        private String mailer;
        private boolean isOpen;
        private int xRay;
        @Accessors(fluent = true) private String sender;
        @Accessors(prefix = "m") private String mHost;
        @Getter(lazy = true) private final String key = "secret".strip();

        public String getAll() { return "all"; }
      }
      """;

  private static final String KOTLIN =
      """
      package made

      import dev.waypost.*
      import jakarta.ws.rs.*
      import java.util.Optional

      interface Named { val title: String get() = "secret" }

      @Controller
      data class KotlinController(var mailer: String = "secret", var isOpen: Boolean = true) : Named {
        lateinit var late: String
        val key by lazy { "secret" }
        var computed: String
          get() = mailer
          set(value) { mailer = value }
        internal var inside = 1
        @get:GET val version = "1"

        internal fun reset() = "reset"
        fun getAll() = "all"
        fun getName() = "name"
        fun getPage(name: Optional<String>, @DefaultValue("20") size: Int, @QueryParam("by") by: String?) =
          "${name.orElse("none")} $size $by"
      }

      @Route("bags/{id}")
      class Bags {
        @GET fun show(@Resolved bag: String) = bag

        companion object Finder {
          @JvmStatic @Resolve("id") fun load(id: String): String? = id.takeIf { it == "mine" }
        }
      }
      """;

  private static final String MISTAKEN_KOTLIN =
      """
      package made

      import dev.waypost.*
      import jakarta.ws.rs.*

      @Controller class WaitingController { suspend fun getAll() = "all" }

      @Route("boxes/{id}")
      class Boxes {
        @GET fun show() = "box"

        companion object {
          @Resolve("id") fun load(id: String): String? = id.takeIf { it == "mine" }
        }
      }

      @Route("single") object Single { @GET fun show() = "one" }

      @Route("nameless") class Nameless { @GET fun show(id: Int) = "$id" }
      """;

  public static class Base {
    private String mailer = "secret";

    public Optional<String> getMailer() {
      return Optional.of(mailer);
    }

    public void setMailer(String mailer) {
      this.mailer = mailer;
    }
  }

  @Controller
  public static class WrittenController extends Base {
    private final Map<Integer, String> products = Map.of(1, "pen");
    private final String version = "1";
    private final String motto = "hello";

    public List<String> getProducts() {
      return List.copyOf(products.values());
    }

    @GET
    public String getVersion() {
      return version;
    }

    @ActionName("greeting")
    public String getMotto() {
      return motto;
    }

    public String copy(int id) {
      return "copied " + id;
    }
  }

  @Override
  protected App app() {
    App app = Compilers.kotlin(Compilers.lombok(super.app(), LOMBOK), KOTLIN, "-java-parameters");
    return Compilers.register(app, "made.Made", "made.KotlinController", "made.Bags");
  }

  /** The methods of a class that the route log lists. */
  private List<String> actionsOf(String simpleName) {
    return Pattern.compile("  " + simpleName + "\\.([^(]+)\\(")
        .matcher(log())
        .results()
        .map(found -> found.group(1))
        .distinct()
        .toList();
  }

  @Test
  void writtenAccessorsAreActionsOnlyIfMarked() {
    assertThat(actionsOf("WrittenController"))
        .containsExactlyInAnyOrder("getProducts", "getVersion", "getMotto", "copy");
    get("/written/getMailer").hasStatus(404);
    post("/written/setMailer?mailer=x", "").hasStatus(404);
    get("/written/greeting").hasBody("hello");
  }

  @Test
  void lombokAddsNoAction() {
    assertThat(actionsOf("Made")).containsExactly("getAll");
    get("/lombok").hasBody("all");
    get("/lombok/getKey").hasStatus(404);
  }

  @Test
  void kotlinAddsNoAction() {
    assertThat(actionsOf("KotlinController"))
        .containsExactlyInAnyOrder("getAll", "getName", "getPage", "getVersion");
    get("/kotlin/getName").hasBody("name");
    get("/kotlin/getComputed").hasStatus(404);
  }

  @Test
  void kotlinValuesCanBeOptional() {
    get("/kotlin/getPage").hasBody("none 20 null");
    get("/kotlin/getPage?name=a&size=5&by=b").hasBody("a 5 b");
  }

  @Test
  void aCompanionsStaticResolverRuns() {
    get("/bags/mine").hasBody("mine");
    get("/bags/yours").hasStatus(404);
  }

  @Test
  void whatOnlyKotlinCanCallStopsDeployment() {
    App app = Compilers.kotlin(App.of(), MISTAKEN_KOTLIN);
    assertThat(
            deploymentFailure(
                Compilers.register(
                    app, "made.WaitingController", "made.Single", "made.Nameless", "made.Boxes")))
        .contains(
            "Waypost found 4 mistakes",
            "made.Boxes$Companion.load(String)\n   A resolver in a companion object",
            "made.WaitingController.getAll(Continuation)\n   It is a suspend function",
            "made.Single\n   It is a Kotlin object",
            "Fix: Compile with kotlinc -java-parameters");
  }
}
