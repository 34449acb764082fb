package dev.waypost.it.security;

import static dev.waypost.it.security.GuardModel.ROLES;
import static dev.waypost.it.security.GuardModel.USERS;

import dev.waypost.it.security.GuardModel.Rule;
import dev.waypost.it.security.GuardModel.Site;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Writes random guards, as annotations and as calls in a setup. */
final class GuardDeclarations {
  /** Source text, and what it does to the model. */
  record Said(String text, UnaryOperator<GuardModel> effect) {
    static final Said NOTHING = new Said("", model -> model);

    GuardModel on(GuardModel model) {
      return effect.apply(model);
    }

    Said and(Said next) {
      return new Said(text + " " + next.text, model -> next.on(on(model)));
    }
  }

  private final Random random;

  GuardDeclarations(Random random) {
    this.random = random;
  }

  Said fallback() {
    List<String> roles = some(ROLES);
    return new Said(
        ".fallback(Guard.roles(%s))".formatted(quoted(roles)),
        model -> model.orElse(Rule.anyOf(roles)));
  }

  /** What a group or a convention route says. */
  Said scope(Site site, List<String> names) {
    return switch (random.nextInt(6)) {
      case 0 -> new Said(".allowAnonymous()", GuardModel::allowAnonymous);
      case 1, 2 -> guard();
      case 3 -> names.isEmpty() ? Said.NOTHING : policy(some(names).get(0), site);
      default -> Said.NOTHING;
    };
  }

  Said guard() {
    Rule rule = new Rule(some(ROLES), List.of(), "", schemes(), Site.APPLICATION);
    return new Said(
        ".authorize(Guard.roles(%s)%s)"
            .formatted(
                quoted(rule.roles()),
                rule.schemes().isEmpty() ? "" : ".withSchemes(" + quoted(rule.schemes()) + ")"),
        model -> model.authorize(rule));
  }

  /** Waypost's annotations on one class or method, which has route values of these names. */
  Said annotations(boolean mayLift, Site site, List<String> names) {
    Said all =
        mayLift && random.nextInt(8) == 0
            ? new Said("@AllowAnonymous", GuardModel::allowAnonymous)
            : Said.NOTHING;
    while (random.nextInt(6) == 0) {
      all =
          all.and(
              authorize(
                  new Rule(
                      random.nextBoolean() ? some(ROLES) : List.of(),
                      random.nextInt(4) == 0 ? some(USERS) : List.of(),
                      random.nextInt(4) == 0 ? some(USERS).get(0) : "",
                      schemes(),
                      site)));
    }
    if (!names.isEmpty() && random.nextInt(5) == 0) {
      all = all.and(authorize(new Rule(List.of(), List.of(), some(names).get(0), List.of(), site)));
    }
    return all;
  }

  /** One of Jakarta's three annotations, or none. */
  Said standard() {
    List<String> roles = some(ROLES);
    return switch (random.nextInt(32)) {
      case 0 -> new Said("@DenyAll", GuardModel::denyAll);
      case 1, 2 -> new Said("@PermitAll", GuardModel::permitAll);
      case 3, 4, 5 ->
          new Said("@RolesAllowed({" + quoted(roles) + "})", model -> model.rolesAllowed(roles));
      default -> Said.NOTHING;
    };
  }

  private static Said policy(String name, Site site) {
    return new Said(
        ".authorize(Guard.policy(\"%s\"))".formatted(name),
        model -> model.authorize(new Rule(List.of(), List.of(), name, List.of(), site)));
  }

  private static Said authorize(Rule rule) {
    return new Said(
        "@Authorize(roles = {%s}, users = {%s}, policy = \"%s\", schemes = {%s})"
            .formatted(
                quoted(rule.roles()), quoted(rule.users()), rule.policy(), quoted(rule.schemes())),
        model -> model.authorize(rule));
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
    return shuffled.subList(0, Math.min(words.size(), 1 + random.nextInt(2)));
  }

  private static String quoted(List<String> words) {
    return words.stream().map(word -> '"' + word + '"').collect(Collectors.joining(", "));
  }
}
