package dev.waypost.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waypost.AppBuilder;
import dev.waypost.Route;
import dev.waypost.WaypostSetup;
import dev.waypost.it.host.HttpSuite;
import dev.waypost.security.AllowAnonymous;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Guards flow from supertypes, parents and locators. */
class InheritedGuardsIT extends HttpSuite {
  public static class Setup implements WaypostSetup {
    @Override
    public void configure(AppBuilder app) {
      HeaderScheme.install(app);
    }
  }

  @Authorize(roles = "base")
  public abstract static class Base<T> extends Answering {
    @GET
    @Route("item/{id}")
    @Authorize(roles = "item")
    public abstract String item(@PathParam("id") T id);
  }

  @Authorize(roles = "contract")
  public interface Contract {
    @GET
    @Route("promised")
    @Authorize(roles = "promised")
    String promised();
  }

  @AllowAnonymous
  public interface Welcoming {}

  @Route("derived")
  @Authorize(roles = "own")
  public static class Derived extends Base<String> implements Contract {
    @Override
    public String item(String id) {
      return "ran";
    }

    @Override
    public String promised() {
      return "ran";
    }
  }

  @Route("freed")
  @AllowAnonymous
  public static class Freed extends Base<String> {
    @Override
    public String item(String id) {
      return "ran";
    }
  }

  @Route("beside")
  public static class Beside extends Base<String> implements Welcoming {
    @Override
    @AllowAnonymous
    public String item(String id) {
      return "ran";
    }
  }

  @Route("stricter")
  @Authorize(roles = "own")
  public static class Stricter extends Answering implements Welcoming {}

  @Route("top")
  @Authorize(roles = "top")
  public static class Top {
    @GET
    @Route("sibling")
    @Authorize(roles = "sibling")
    public String sibling() {
      return "ran";
    }

    @Route("located")
    @Authorize(roles = "way")
    public Leaf located() {
      return new Leaf();
    }
  }

  @Route("side")
  public static class Side {}

  @Path("old")
  @Authorize(roles = "old")
  public static class Old extends Answering {}

  @Route(parent = Top.class, value = "child")
  @Route(parent = Side.class, value = "child")
  @Route(parent = Old.class, value = "child")
  public static class Child extends Answering {}

  @Route(parent = Child.class, value = "deep")
  @Authorize(roles = "deep")
  public static class Deep extends Answering {}

  @Route(parent = Top.class, value = "lobby")
  @AllowAnonymous
  public static class Lobby extends Answering {}

  @Route(parent = Top.class, value = "moved")
  public static class Moved {
    @GET
    @Route("~/elsewhere")
    public String get() {
      return "ran";
    }
  }

  public static class Leaf extends Answering {
    @GET
    @Path("lifted")
    @AllowAnonymous
    public String lifted() {
      return "ran";
    }

    @Path("again")
    @Authorize(roles = "again")
    public Leaf again() {
      return this;
    }
  }

  @Authorize(roles = "special")
  public static class SpecialLeaf extends Leaf {}

  @Path("tree")
  public static class Tree {
    private static final AtomicInteger LOCATED = new AtomicInteger();

    @Path("open")
    public Leaf open() {
      return new Leaf();
    }

    @Path("guarded")
    @Authorize(roles = "way")
    public Leaf guarded() {
      LOCATED.incrementAndGet();
      return new Leaf();
    }

    @Path("class")
    @Authorize(roles = "way")
    public Class<Leaf> byClass() {
      return Leaf.class;
    }

    @Path("any")
    public Object any() {
      return new SpecialLeaf();
    }

    @GET
    @Path("located")
    public String located() {
      return LOCATED.toString();
    }
  }

  @Path("forest")
  @Authorize(roles = "forest")
  public static class Forest {
    @Path("leaf")
    public Leaf leaf() {
      return new Leaf();
    }

    @Path("tree")
    public Tree tree() {
      return new Tree();
    }

    @Path("clearing")
    @AllowAnonymous
    public Leaf clearing() {
      return new Leaf();
    }
  }

  private Door at(String path) {
    return Door.at(this, path);
  }

  @Test
  void baseClassesAndInterfacesAddTheirGuards() {
    at("/derived")
        .admits("ann base contract own")
        .forbids("ann contract own", "ann base own", "ann base contract");
  }

  @Test
  void anOverrideKeepsTheGuardOfWhatItOverrides() {
    String all = "ann base contract own";
    at("/derived/item/1").admits(all + " item").forbids(all, "ann item");
    at("/derived/promised").admits(all + " promised").forbids(all, "ann promised");
  }

  @Test
  void aSubtypeCanLiftItsSupertypesGuards() {
    at("/freed").isOpen();
    at("/freed/item/1").admits("ann item").forbids("ann base");
    at("/beside/item/1").isOpen();
  }

  @Test
  void anInterfaceLiftsNeitherItsNeighboursGuardsNorItsImplementers() {
    at("/beside").admits("ann base").forbids("ann");
    at("/stricter").admits("ann own").forbids("ann");
  }

  @Test
  void aChildIsGuardedByTheParentThatItIsReachedThrough() {
    at("/top/child").admits("ann top").forbids("ann old");
    at("/old/child").admits("ann old").forbids("ann top");
    at("/side/child").isOpen();
    at("/top/child/deep").admits("ann top deep").forbids("ann top", "ann deep");
    at("/side/child/deep").admits("ann deep").forbids("ann top");
    at("/top/lobby").isOpen();
  }

  @Test
  void droppingThePrefixDoesNotDropTheGuards() {
    at("/elsewhere").admits("ann top").forbids("ann");
  }

  @Test
  void oneSubResourceIsGuardedByTheLocatorThatMatched() {
    at("/tree/open").isOpen();
    at("/tree/guarded").admits("ann way").forbids("ann");
    at("/tree/class").admits("ann way").forbids("ann");
    at("/tree/open").isOpen();
  }

  @Test
  void guardsAddUpAlongAChainOfLocators() {
    at("/forest/leaf").admits("ann forest").forbids("ann");
    at("/forest/tree/guarded/again/again")
        .admits("ann forest way again")
        .forbids("ann way again", "ann forest again", "ann forest way");
  }

  @Test
  void allowAnonymousInAChainLiftsOnlyWhatCameBefore() {
    at("/forest/leaf/lifted").isOpen();
    at("/forest/clearing").isOpen();
    at("/forest/clearing/again").admits("ann again").forbids("ann forest");
  }

  @Test
  void theClassThatALocatorReallyReturnsCounts() {
    at("/tree/any").admits("ann special").forbids("ann");
  }

  @Test
  void aLocatorUnderARouteHandsOnItsGuards() {
    at("/top/located").admits("ann top way").forbids("ann top", "ann way");
    at("/top/located/again").admits("ann top way again").forbids("ann top way", "ann way again");
    at("/top/located/lifted").isOpen();
  }

  @Test
  void aLocatorRunsBeforeAuthorization() {
    int before = Integer.parseInt(get("/tree/located").body());
    get("/tree/guarded").isProblem(401);
    get("/tree/located").hasBody(Integer.toString(before + 1));
  }

  @Test
  void theStartUpTableShowsEachEffectiveGuard() {
    assertThat(log().replaceAll(" +", " ").lines().map(String::strip))
        .contains(
            "GET /top/child/deep Deep.get() role top and role deep (user)",
            "GET /top/lobby Lobby.get() OPEN",
            "GET /old Old.get() role old (user)",
            "GET /tree/located Tree.located() OPEN",
            "* /forest/leaf Forest.leaf() role forest (user)",
            "GET /forest/leaf Leaf.get() role forest (user)",
            "GET /forest/leaf/lifted Leaf.lifted() OPEN",
            "GET /top/located/again Leaf.get() role top and role way and role again (user)");
  }
}
