package dev.waypost.it.security;

import static dev.waypost.it.security.GuardModel.ROLES;
import static dev.waypost.it.security.GuardModel.USERS;

import dev.waypost.it.host.Call;
import dev.waypost.it.host.HttpCaller;
import dev.waypost.it.host.Reply;
import dev.waypost.it.security.GuardModel.Site;
import dev.waypost.it.security.GuardProbes.Stage;
import dev.waypost.it.security.GuardTree.Leaf;
import dev.waypost.it.security.GuardTree.Template;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One random request to a method of a {@link GuardTree}, and what may come of it. */
final class GuardTrial {
  private static final List<String> ODD_SLASHES =
      List.of("//", "/./", "/x/../", "/x/%2e%2e/", "/x/..;/", "/;x/", "/%2F");

  private final GuardTree tree;
  private final Leaf leaf;
  private final Random random;
  private final List<Template> templates;
  private final List<Map<String, String>> values = new ArrayList<>();
  private final Map<String, String> credentials = new TreeMap<>();
  private final Map<String, String> headers = new TreeMap<>();
  private final String verb;
  private final boolean astray;
  private boolean breaksAConstraint;

  GuardTrial(GuardTree tree, Leaf leaf, Random random) {
    this.tree = tree;
    this.leaf = leaf;
    this.random = random;
    templates = leaf.way().templates();
    verb = oneIn(4) ? anyOf(List.of("HEAD", "HEAD", "OPTIONS", "OPTIONS", "PUT")) : leaf.verb();
    astray = oneIn(8);
    for (Template template : templates) {
      // No two values of a request are equal, so each tells which template it came from.
      String value = (values.size() + 1) + "" + random.nextInt(10);
      if (template.constrained() && oneIn(20)) {
        value = "x";
        breaksAConstraint = true;
      }
      values.add(template.name().isEmpty() ? Map.of() : Map.of(template.name(), value));
    }
    for (String scheme : List.of("user", "key")) {
      if (!oneIn(4)) {
        credentials.put(scheme, oneIn(10) ? "forged" : caller());
        headers.put("X-" + scheme, credentials.get(scheme));
      }
    }
  }

  /** Sends the request, perhaps asking filters to change it on its way. */
  Reply send(HttpCaller app) {
    String method = verb;
    String path = astray ? astray() : respelled(0);
    if (!astray && !verb.equals("HEAD") && oneIn(5)) {
      headers.put("X-Rewrite-At", stage(Stage::isBeforeRouting).name());
      headers.put("X-Path", path.substring(1));
      headers.put("X-Method", verb);
      method = anyOf(List.of("GET", "POST", "OPTIONS"));
      path = "";
      for (Template other : anyOf(tree.leaves).way().templates()) {
        path += "/" + other.toString().replaceAll("\\{.*", "5");
      }
    }
    if (oneIn(8)) {
      Stage stage = stage(any -> true);
      headers.put("X-Caller-At", stage.name());
      headers.put("X-Caller", caller());
      if (stage.isBeforeAuthorization()) {
        credentials.put("user", headers.get("X-Caller"));
      }
    }
    if (oneIn(4)) {
      headers.put("X-Clear-At", stage(any -> true).name());
    }
    Call call = app.request(method, path);
    headers.forEach(call::header);
    return call.send();
  }

  /** Calls the method by its own template alone, as if no locator stood before it. */
  Reply sendToTheRoot(HttpCaller app) {
    return app.request(leaf.verb(), respelled(leaf.way().start())).send();
  }

  /** Says how the answer to {@link #send} differs from the model, if it does. */
  Optional<String> fault(Reply reply) {
    boolean reaches =
        !breaksAConstraint
            && (verb.equals(leaf.verb()) || verb.equals("HEAD") && leaf.verb().equals("GET"));
    GuardModel model = verb.equals("OPTIONS") && !reaches ? leaf.outside() : leaf.model();
    Set<Integer> statuses = statuses(model, reaches);
    Set<String> sights = new HashSet<>(model.sights(credentials, values));
    boolean runs = reaches && reply.status() == 200;
    if (runs) {
      sights.add(call());
    }
    Set<String> seen = new HashSet<>(reply.headers("X-Seen"));
    String fault;
    if (reply.body().contains(GuardTree.SECRET)) {
      fault = "A resource was written out";
    } else if (leaf.way().optional() && isUnserved(reply)) {
      return Optional.empty();
    } else if (!statuses.contains(reply.status())) {
      fault = reply.status() < 400 ? "A request got through" : "The status is wrong";
    } else if (runs ? !seen.equals(sights) : !sights.containsAll(seen)) {
      fault = "The wrong things ran, or saw the wrong values";
    } else if (runs && !verb.equals("HEAD") && !reply.body().equals(call())) {
      fault = "The body is wrong";
    } else {
      return Optional.empty();
    }
    return Optional.of(
        "%s%n%s at %s with %s%nexpected %s and %s, but got %s"
            .formatted(fault, leaf.method(), templates, headers, statuses, sights, reply));
  }

  /** Whether no method ran, and the answer is a refusal or the automatic one to OPTIONS. */
  private boolean isUnserved(Reply reply) {
    return (reply.status() >= 400 || verb.equals("OPTIONS"))
        && reply.headers("X-Seen").stream().noneMatch(sight -> sight.startsWith("ran "));
  }

  private Set<Integer> statuses(GuardModel model, boolean reaches) {
    Set<Integer> statuses = new HashSet<>();
    if (breaksAConstraint) {
      statuses.add(404);
    } else if (reaches) {
      statuses.addAll(model.statuses(credentials, values));
    } else if (verb.equals("OPTIONS")) {
      // Jersey's own answer meets the guards outside the class. Waypost's needs no caller.
      boolean routed = templates.get(templates.size() - 1).routed();
      if (!routed) {
        statuses.addAll(model.statuses(credentials, values));
      }
      // Behind a locator, Waypost also answers for the plain methods that it ranks with routes.
      if (routed || (leaf.way().start() > 0 && !leaf.way().hidden())) {
        statuses.add(200);
      }
    } else {
      statuses.add(405);
    }
    if (astray) {
      statuses.addAll(List.of(400, 404));
    }
    return statuses;
  }

  /** The method gets the innermost value of each name, and the entity of each level. */
  private String call() {
    StringBuilder call = new StringBuilder("ran " + leaf.method());
    Site site = leaf.way().site(false);
    leaf.way().names(0).forEach(name -> call.append(" " + name + "=" + site.sees(name, values)));
    leaf.model().resolvers().forEach(resolver -> call.append(" " + resolver.loads(values)));
    return call.toString();
  }

  /** A spelling that must reach the same method. */
  private String respelled(int from) {
    StringBuilder path = new StringBuilder();
    for (int i = from; i < templates.size(); i++) {
      String literal = templates.get(i).literal();
      if (templates.get(i).routed()) {
        literal = escaped(oneIn(4) ? literal.toUpperCase(Locale.ROOT) : literal);
      }
      if (!literal.isEmpty()) {
        path.append('/').append(literal).append(oneIn(8) ? ";x=1" : "");
      }
      for (String value : values.get(i).values()) {
        path.append('/').append(escaped(value)).append(oneIn(8) ? ";id=1" : "");
      }
    }
    return path + (oneIn(4) ? "/" : "");
  }

  private String escaped(String text) {
    return oneIn(4) ? "%%%x%s".formatted((int) text.charAt(0), text.substring(1)) : text;
  }

  /** A spelling that need not reach anything, and must not get past the guard if it does. */
  private String astray() {
    StringBuilder path = new StringBuilder();
    int at = random.nextInt(templates.size());
    for (int i = 0; i < templates.size(); i++) {
      path.append(i == at ? anyOf(ODD_SLASHES) : "/").append(templates.get(i).literal());
      values.get(i).values().forEach(value -> path.append('/').append(value));
    }
    return oneIn(4) ? path.toString().toUpperCase(Locale.ROOT) : path.toString();
  }

  private String caller() {
    StringBuilder caller = new StringBuilder(anyOf(USERS));
    ROLES.stream().filter(role -> !oneIn(3)).forEach(role -> caller.append(' ').append(role));
    return caller.toString();
  }

  private Stage stage(Predicate<Stage> wanted) {
    return anyOf(
        Stream.of(Stage.values()).skip(tree.hasMiddleware ? 0 : 1).filter(wanted).toList());
  }

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }
}
