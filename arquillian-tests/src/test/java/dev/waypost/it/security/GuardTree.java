package dev.waypost.it.security;

import static dev.waypost.it.security.GuardModel.NAMES;
import static dev.waypost.it.security.GuardModel.plus;

import dev.waypost.it.security.GuardDeclarations.Said;
import dev.waypost.it.security.GuardModel.Resolver;
import dev.waypost.it.security.GuardModel.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Writes a random application: groups, convention routes, parents, supertypes and locators, with
 * guards, route values and resolvers anywhere. Each method answers with its name and its arguments.
 */
final class GuardTree {
  /** What only a resource object that is written out as an entity would show. */
  static final String SECRET = "a-getter-of-the-resource";

  /**
   * A literal and then a route value, either of which may be "".
   *
   * @param routed whether Waypost matches it, and not Jersey
   */
  record Template(String literal, String name, boolean constrained, boolean routed) {
    @Override
    public String toString() {
      return literal + (name.isEmpty() ? "" : "/{" + name + (constrained ? ":int}" : "}"));
    }
  }

  /**
   * The templates that lead to a class or a method.
   *
   * @param start the index of the first template after the last locator
   * @param hidden whether a locator's type keeps deployment from seeing what comes after it
   * @param optional whether that locator has a {@code @Route}, so that Waypost may refuse to serve
   *     it
   */
  record Way(List<Template> templates, int start, boolean hidden, boolean optional) {
    Way then(Template next) {
      return new Way(plus(templates, next), start, hidden, optional);
    }

    Site site(boolean onClass) {
      return new Site(templates.size() - 1, onClass);
    }

    List<String> names(int from) {
      return templates.stream()
          .skip(from)
          .map(Template::name)
          .filter(NAMES::contains)
          .distinct()
          .toList();
    }
  }

  /** A method, with the model that holds for it and the one that holds outside its class. */
  record Leaf(String method, String verb, Way way, GuardModel model, GuardModel outside) {}

  private enum Kind {
    ROUTE,
    PLAIN,
    SUB_RESOURCE,
    CONTROLLER
  }

  /** A locator's declared type and its result, for the class {@code %s}. */
  enum Returns {
    INSTANCE("%s", "new %s()"),
    SUBCLASS("%s", "new %s() {}"),
    CLASS("Class<%s>", "%s.class"),
    INTERFACE("Super%s", "new %s()"),
    PROXY("Super%s", "GuardProbes.proxy(Super%s.class, new %<s())"),
    BARE_SUPERTYPE("Super%s", "new %s()"),
    OBJECT("Object", "new %s()"),
    ANY_CLASS("Class<?>", "%s.class"),
    RESOURCE("Resource", "Resource.from(%s.class)");

    final String type;
    final String result;

    Returns(String type, String result) {
      this.type = type;
      this.result = result;
    }

    boolean hidesTheResource() {
      return compareTo(BARE_SUPERTYPE) >= 0;
    }

    boolean hasAnnotatedInterface() {
      return this == INTERFACE || this == PROXY;
    }
  }

  final List<Leaf> leaves = new ArrayList<>();

  /** The classes that a servlet container would find. */
  final List<String> found = new ArrayList<>();

  final boolean hasMiddleware;
  final String source;
  private final Random random;
  private final GuardDeclarations guards;
  private final StringBuilder classes = new StringBuilder();
  private final Said fallback;
  private int names;
  private int locators;

  GuardTree(String className, long seed) {
    random = new Random(seed);
    guards = new GuardDeclarations(random);
    fallback = seed % 2 == 0 ? guards.fallback() : Said.NOTHING;
    Said always = seed % 3 == 0 ? guards.guard() : Said.NOTHING;
    hasMiddleware = seed % 4 >= 2;
    StringBuilder setup = new StringBuilder("GuardProbes.install(app);\n");
    for (String call :
        List.of(
            fallback.text(),
            always.text(),
            hasMiddleware ? ".use(GuardProbes.middleware())" : "")) {
      setup.append(call.isEmpty() ? "" : "app" + call + ";\n");
    }
    Way root = new Way(List.of(), 0, false, false);
    for (int i = 0; i < 4; i++) {
      setup.append(group("app", root, always.on(GuardModel.NOTHING), 1));
      new ClassWriter(Kind.PLAIN, Returns.INSTANCE, root, 3)
          .write("void", always.on(GuardModel.NOTHING));
    }
    source = source(className, setup, classes);
  }

  /** A setup with these statements, and these classes nested in it. */
  static String source(String className, CharSequence setup, CharSequence classes) {
    return """
        package trees;

        import dev.waypost.*;
        import dev.waypost.it.security.GuardProbes;
        import dev.waypost.security.*;
        import jakarta.annotation.security.*;
        import jakarta.ws.rs.*;
        import java.util.Optional;
        import org.glassfish.jersey.server.model.Resource;

        public class %s implements WaypostSetup {
        public void configure(AppBuilder app) {
        %s}
        %s}
        """
        .formatted(className, setup, classes);
  }

  private String group(String outer, Way outside, GuardModel around, int depth) {
    String name = "g" + names++;
    Template prefix = template(name, outside, true, false);
    Way way = outside.then(prefix);
    Said own = guards.scope(way.site(false), way.names(0));
    GuardModel model = own.on(around);
    Said route = guards.scope(way.site(false), way.names(0));
    return """
        %s.group("%s", %s -> {
        %3$s.add(%s.class, %s.class)%s;
        %3$s.route("%3$s", "{controller}/{action}")%s;
        %s});
        """
        .formatted(
            outer,
            prefix,
            name,
            new ClassWriter(Kind.ROUTE, Returns.INSTANCE, way, 2).write("void", model),
            new ClassWriter(Kind.CONTROLLER, Returns.INSTANCE, way, 0)
                .write("void", route.on(model)),
            own.text(),
            route.text(),
            depth > 0 && random.nextBoolean() ? group(name, way, model, depth - 1) : "");
  }

  /** A route cannot have a name twice, so there it repeats only from before the last locator. */
  private Template template(String literal, Way before, boolean routed, boolean mayConstrain) {
    String name = NAMES.get(random.nextInt(4) / 3);
    boolean taken = routed && before.names(before.start()).contains(name);
    return taken || random.nextInt(5) < 2
        ? new Template(literal, "", false, routed)
        : new Template(literal, name, mayConstrain && random.nextBoolean(), routed);
  }

  /** Writes a class and its supertype, with what hangs under them. */
  private final class ClassWriter {
    private final String name = "C" + names++;
    private final StringBuilder supertype = new StringBuilder();
    private final StringBuilder body = new StringBuilder();
    private final Said standard = guards.standard();
    private final Kind kind;
    private final Returns returns;
    private final Way way;
    private final int depth;
    private boolean hasRoutes;

    ClassWriter(Kind kind, Returns returns, Way outside, int depth) {
      this.kind = kind;
      this.returns = returns;
      this.depth = depth;
      String literal = name.toLowerCase(Locale.ROOT);
      way =
          switch (kind) {
            case ROUTE -> outside.then(template(literal, outside, true, true));
            case PLAIN -> outside.then(template(literal, outside, false, false));
            case CONTROLLER -> outside.then(new Template(literal, "", false, true));
            case SUB_RESOURCE -> outside;
          };
    }

    /** Gives the class's name. */
    String write(String parent, GuardModel around) {
      boolean mayLift = !standard.on(around).restrictedForGood();
      Said inherited = guards.annotations(mayLift, way.site(true), way.names(0));
      Said own =
          returns == Returns.PROXY
              ? Said.NOTHING
              : guards.annotations(mayLift, way.site(true), way.names(0));
      GuardModel model = resolver(own.on(inherited.on(around)));
      for (int i = 0; i < 3; i++) {
        method(i, model, around);
      }
      Template template = way.templates().get(way.site(true).template());
      String place =
          switch (kind) {
            case ROUTE -> "@Route(value = \"%s\", parent = %s.class)".formatted(template, parent);
            case PLAIN -> "@Path(\"%s\")".formatted(template);
            case CONTROLLER -> "@Controller";
            case SUB_RESOURCE -> "";
          };
      if (kind == Kind.SUB_RESOURCE) {
        body.append("public String getSecret() { return \"%s\"; }\n".formatted(SECRET));
      }
      boolean onInterface = returns.hasAnnotatedInterface();
      boolean contract = onInterface || random.nextBoolean();
      classes.append(
          "\n%s public static %s Super%s {\n%s}\n%s %s public static class %3$s %s Super%3$s {\n%s}\n"
              .formatted(
                  (onInterface ? standard.and(inherited) : inherited).text(),
                  contract ? "interface" : "abstract class",
                  name,
                  supertype,
                  place,
                  (onInterface ? own : standard.and(own)).text(),
                  contract ? "implements" : "extends",
                  body));
      if (kind != Kind.SUB_RESOURCE || hasRoutes) {
        found.add(name);
      }
      if ((kind == Kind.ROUTE || kind == Kind.PLAIN) && depth > 1 && random.nextBoolean()) {
        new ClassWriter(Kind.ROUTE, Returns.INSTANCE, way, depth - 1)
            .write(name, standard.on(model));
      }
      return name;
    }

    /** Now and then writes a resolver, for the value of the class's own template. */
    private GuardModel resolver(GuardModel model) {
      String value = way.templates().get(way.site(true).template()).name();
      // A resolver on an interface stops deployment.
      if (value.isEmpty() || returns.hasAnnotatedInterface() || random.nextBoolean()) {
        return model;
      }
      String type = "Entity" + names++;
      classes.append("public record %s(String value) {}\n".formatted(type));
      member(
          "@Resolve(\"%s\")".formatted(value),
          "Optional<%s> load(String %s)".formatted(type, value),
          "GuardProbes.resolved(new %s(%s), %<s)".formatted(type, value));
      return model.resolve(new Resolver(type, value, way.site(true)));
    }

    /** The first method is an override, and the last may be a locator. */
    private void method(int index, GuardModel ofClass, GuardModel around) {
      String method = "m" + names++;
      boolean route = !way.hidden() && random.nextInt(4) < (kind == Kind.ROUTE ? 3 : 1);
      boolean routed = route || kind == Kind.ROUTE;
      Template template;
      if (kind == Kind.CONTROLLER) {
        template = new Template(method, "", false, true);
      } else if (kind == Kind.SUB_RESOURCE && index == 1) {
        template = new Template("", "", false, false);
      } else {
        template = template(method, way, routed, route);
      }
      String place =
          kind == Kind.CONTROLLER || template.literal().isEmpty()
              ? ""
              : "@%s(\"%s\")".formatted(route ? "Route" : "Path", template);
      route = place.startsWith("@Route");
      hasRoutes |= route;
      Way here = way.then(template);

      boolean onInterface = returns.hasAnnotatedInterface();
      Said overriding = onInterface && standard != Said.NOTHING ? Said.NOTHING : guards.standard();
      GuardModel model = (overriding == Said.NOTHING ? standard : overriding).on(ofClass);
      boolean mayLift = !model.restrictedForGood();
      boolean overrides = index == 0 && !onInterface;
      Said declared =
          overrides ? guards.annotations(mayLift, here.site(false), here.names(0)) : Said.NOTHING;
      Said said = guards.annotations(mayLift, here.site(false), here.names(0));
      model = said.on(declared.on(model));
      String annotations = place + " " + overriding.and(said).text();
      if (index == 2 && depth > 0) {
        locator(annotations, method, here, model, route);
        return;
      }
      String verb = List.of("GET", "GET", "GET", "GET", "POST", "OPTIONS").get(random.nextInt(6));
      List<String> parameters = new ArrayList<>();
      StringBuilder result = new StringBuilder("\"ran " + method + "\"");
      for (String value : here.names(0)) {
        boolean byName = route && value.equals(template.name());
        parameters.add((byName ? "" : "@PathParam(\"" + value + "\") ") + "String " + value);
        result.append(" + \" %s=\" + %<s".formatted(value));
      }
      for (Resolver resolver : model.resolvers()) {
        parameters.add("@Resolved %s the%<s".formatted(resolver.type()));
        result.append(" + \" %s=\" + the%<s.value()".formatted(resolver.type()));
      }
      String signature = "String %s(%s)".formatted(method, String.join(", ", parameters));
      member("@" + verb + " " + annotations, signature, "GuardProbes.ran(" + result + ")");
      if (overrides) {
        supertype.append("%s public abstract %s;\n".formatted(declared.text(), bare(signature)));
      }
      leaves.add(new Leaf(method, verb, here, fallback.on(model), fallback.on(around)));
    }

    /** The return types take turns, so that a tree has them all. A name may look like a getter. */
    private void locator(
        String annotations, String method, Way to, GuardModel model, boolean route) {
      Returns how = Returns.values()[locators++ % Returns.values().length];
      boolean hidden = to.hidden() || how.hidesTheResource();
      Way behind = new Way(to.templates(), to.templates().size(), hidden, route && hidden);
      String sub =
          new ClassWriter(Kind.SUB_RESOURCE, how, behind, behind.optional() ? 0 : depth - 1)
              .write("void", model);
      member(
          annotations,
          "%s %s()"
              .formatted(how.type.formatted(sub), random.nextInt(4) == 0 ? method : "get" + sub),
          how.result.formatted(sub));
    }

    private void member(String annotations, String signature, String result) {
      if (returns.hasAnnotatedInterface()) {
        supertype.append("%s %s;\n".formatted(annotations, signature));
        body.append("public %s { return %s; }\n".formatted(bare(signature), result));
      } else {
        body.append("%s public %s { return %s; }\n".formatted(annotations, signature, result));
      }
    }
  }

  private static String bare(String signature) {
    return signature.replaceAll("@\\S+ ", "");
  }
}
