package dev.waypost.it.security;

import dev.waypost.it.security.GuardModel.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Writes a random application: groups, convention routes, parents, supertypes and locators, with
 * guards anywhere. Each method answers with its own path.
 */
final class GuardTree {
  static final List<String> ROLES = List.of("a", "b", "c");
  static final List<String> USERS = List.of("ann", "bob", "eve");

  /** A method, where {@code ours} counts the segments that Waypost routes; Jersey has the rest. */
  record Leaf(String path, int ours, GuardModel model) {}

  /** Source text, and what it does to the model. */
  private record Said(String text, UnaryOperator<GuardModel> effect) {
    static final Said NOTHING = new Said("", model -> model);
  }

  private enum Kind {
    ROUTE,
    PLAIN,
    SUB_RESOURCE,
    CONTROLLER
  }

  final List<Leaf> leaves = new ArrayList<>();
  final String source;
  private final Random random;
  private final StringBuilder classes = new StringBuilder();
  private final Rule fallback;
  private int names;

  GuardTree(String className, long seed) {
    random = new Random(seed);
    fallback = seed % 2 == 0 ? Rule.anyOf(some(ROLES)) : null;
    StringBuilder setup = new StringBuilder();
    GuardModel root = GuardModel.NOTHING;
    if (fallback != null) {
      setup.append("app.fallback(Guard.roles(%s));\n".formatted(quoted(fallback.roles())));
    }
    if (seed % 3 == 0) {
      Said said = guard();
      setup.append("app").append(said.text()).append(";\n");
      root = said.effect().apply(root);
    }
    for (int i = 0; i < 4; i++) {
      setup.append(group("app", "", root, 2));
      type(Kind.PLAIN, null, "", 0, root, 2);
    }
    source =
        """
        import dev.waypost.*;
        import dev.waypost.security.*;
        import jakarta.annotation.security.*;
        import jakarta.ws.rs.*;

        public class %s implements WaypostSetup {
        public void configure(AppBuilder app) {
        %s}
        %s}
        """
            .formatted(className, setup, classes);
  }

  private String group(String outer, String prefix, GuardModel around, int depth) {
    String name = "g" + names++;
    String path = prefix + "/" + name;
    Said own = scope();
    GuardModel model = own.effect().apply(around);
    Said route = scope();
    int ours = path.split("/").length - 1;
    return "%s.group(\"%s\", %2$s -> {\n%2$s.add(%s.class, %s.class)%s;\n%2$s.route(\"%2$s\", \"{controller}/{action}\")%s;\n%s});\n"
        .formatted(
            outer,
            name,
            type(Kind.ROUTE, null, path, ours, model, 2),
            type(Kind.CONTROLLER, null, path, ours, route.effect().apply(model), 0),
            own.text(),
            route.text(),
            depth > 0 && random.nextBoolean() ? group(name, path, model, depth - 1) : "");
  }

  /** Writes a class with what hangs under it, and gives its name. */
  private String type(
      Kind kind, String parent, String prefix, int above, GuardModel around, int depth) {
    String name = "C" + names++;
    String segment = name.toLowerCase(Locale.ROOT);
    String path = kind == Kind.SUB_RESOURCE ? prefix : prefix + "/" + segment;
    boolean routed = kind == Kind.ROUTE || kind == Kind.CONTROLLER;
    int ours = routed ? path.split("/").length - 1 : above;
    Said standard = standard();
    boolean mayLift = !standard.effect().apply(around).restrictedForGood();
    Said inherited = annotations(mayLift);
    Said own = annotations(mayLift);
    GuardModel model = own.effect().apply(inherited.effect().apply(around));
    StringBuilder supertype = new StringBuilder();
    StringBuilder body = new StringBuilder();
    for (int i = 0; i < 3; i++) {
      boolean locator = i == 2 && depth > 0 && kind != Kind.CONTROLLER;
      String method = "m" + names++;
      Said overriding = standard();
      GuardModel here = (overriding == Said.NOTHING ? standard : overriding).effect().apply(model);
      Said declared = i == 0 ? annotations(!here.restrictedForGood()) : Said.NOTHING;
      Said said = annotations(!here.restrictedForGood());
      here = said.effect().apply(declared.effect().apply(here));
      String url = path + "/" + method;
      int routedPart = routed ? ours + 1 : ours;
      boolean asObject = locator && random.nextBoolean();
      String place =
          kind == Kind.CONTROLLER
              ? ""
              : "@%s(\"%s\")".formatted(routed && !asObject ? "Route" : "Path", method);
      body.append("%s %s %s ".formatted(place, overriding.text(), said.text()));
      if (locator) {
        String sub = type(Kind.SUB_RESOURCE, null, url, routedPart, here, depth - 1);
        body.append(
            "public %s %s() { return new %s(); }\n"
                .formatted(asObject ? "Object" : sub, method, sub));
      } else {
        body.append("@GET public String %s() { return \"%s\"; }\n".formatted(method, url));
        leaves.add(new Leaf(url, routedPart, here.orElse(fallback)));
      }
      if (i == 0) {
        supertype.append("%s public abstract String %s();".formatted(declared.text(), method));
      }
    }
    boolean contract = random.nextBoolean();
    String place =
        switch (kind) {
          case ROUTE ->
              "@Route(value = \"%s\", parent = %s.class)"
                  .formatted(segment, parent == null ? "void" : parent);
          case PLAIN -> "@Path(\"%s\")".formatted(segment);
          case CONTROLLER -> "@Controller";
          case SUB_RESOURCE -> "";
        };
    classes.append(
        "%s public static %s Super%s { %s }\n"
            .formatted(
                inherited.text(), contract ? "interface" : "abstract class", name, supertype));
    classes.append(
        "%s %s %s public static class %s %s Super%4$s {\n%s}\n"
            .formatted(
                place,
                standard.text(),
                own.text(),
                name,
                contract ? "implements" : "extends",
                body));
    if (kind == Kind.ROUTE && depth > 0 && random.nextBoolean()) {
      type(Kind.ROUTE, name, path, ours, standard.effect().apply(model), depth - 1);
    }
    return name;
  }

  /** What a group or a convention route says. */
  private Said scope() {
    return switch (random.nextInt(5)) {
      case 0 -> new Said(".allowAnonymous()", GuardModel::allowAnonymous);
      case 1, 2 -> guard();
      default -> Said.NOTHING;
    };
  }

  private Said guard() {
    Rule rule = new Rule(some(ROLES), List.of(), "", schemes());
    return new Said(
        ".authorize(Guard.roles(%s)%s)"
            .formatted(
                quoted(rule.roles()),
                rule.schemes().isEmpty() ? "" : ".withSchemes(" + quoted(rule.schemes()) + ")"),
        model -> model.authorize(rule));
  }

  /** Waypost's annotations on one class or method. */
  private Said annotations(boolean mayLift) {
    Said all =
        mayLift && random.nextInt(8) == 0
            ? new Said("@AllowAnonymous ", GuardModel::allowAnonymous)
            : Said.NOTHING;
    while (random.nextInt(5) == 0) {
      Rule rule =
          new Rule(
              random.nextBoolean() ? some(ROLES) : List.of(),
              random.nextInt(4) == 0 ? some(USERS) : List.of(),
              random.nextInt(4) == 0 ? some(USERS).get(0) : "",
              schemes());
      Said before = all;
      all =
          new Said(
              before.text()
                  + "@Authorize(roles = {%s}, users = {%s}, policy = \"%s\", schemes = {%s}) "
                      .formatted(
                          quoted(rule.roles()),
                          quoted(rule.users()),
                          rule.policy(),
                          quoted(rule.schemes())),
              model -> before.effect().apply(model).authorize(rule));
    }
    return all;
  }

  private Said standard() {
    List<String> roles = some(ROLES);
    return switch (random.nextInt(24)) {
      case 0 -> new Said("@DenyAll", GuardModel::denyAll);
      case 1, 2 -> new Said("@PermitAll", GuardModel::permitAll);
      case 3, 4, 5 ->
          new Said("@RolesAllowed({" + quoted(roles) + "})", model -> model.rolesAllowed(roles));
      default -> Said.NOTHING;
    };
  }

  /** All share {@code key}, since guards that share no scheme stop deployment. */
  private List<String> schemes() {
    return switch (random.nextInt(8)) {
      case 0 -> List.of("key");
      case 1, 2 -> List.of("user", "key");
      default -> List.of();
    };
  }

  private List<String> some(List<String> words) {
    List<String> shuffled = new ArrayList<>(words);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, 1 + random.nextInt(2));
  }

  private static String quoted(List<String> words) {
    return words.stream().map(word -> '"' + word + '"').collect(Collectors.joining(", "));
  }
}
