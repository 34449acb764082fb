package dev.waypost.internal.deploy;

import dev.waypost.LetterCase;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.RouteEndpoint;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The WAR's own URL rules, which respect letter case and know nothing of defaults.
 *
 * @param roots the paths within the WAR at which the application is served, with no trailing slash
 * @param denyUncovered whether a pattern refuses the HTTP methods that its rules do not name
 */
public record SecurityConstraintCheck(
    List<UrlRule> rules, List<String> roots, boolean denyUncovered) {
  /** For an application that is not in a WAR, or in one with no {@code security-constraint}. */
  public static final SecurityConstraintCheck NONE =
      new SecurityConstraintCheck(List.of(), List.of(""), false);

  private static final List<String> LOCATOR_VERBS =
      List.of("GET", "POST", "PUT", "PATCH", "DELETE");

  /**
   * One {@code url-pattern} of a {@code security-constraint}.
   *
   * @param methods empty for all but the omitted ones
   */
  public record UrlRule(
      String pattern, Set<String> methods, Set<String> omitted, Requirement need) {
    boolean covers(String verb) {
      return methods.isEmpty() ? !omitted.contains(verb) : methods.contains(verb);
    }

    /** Higher for a pattern that the container prefers; negative if it does not match. */
    int fit(String url) {
      if (pattern.startsWith("/") && pattern.endsWith("/*")) {
        return (url + "/").startsWith(pattern.substring(0, pattern.length() - 1))
            ? pattern.length()
            : -1;
      } else if (pattern.startsWith("*.")) {
        return url.endsWith(pattern.substring(1)) ? 1 : -1;
      } else if (pattern.equals("/")) {
        return 0;
      }
      return url.equals(pattern.isEmpty() ? "/" : pattern) ? Integer.MAX_VALUE : -1;
    }
  }

  /**
   * What a constraint asks of a request.
   *
   * @param roles null if it asks for no caller, and empty if nobody may call
   * @param secure whether it asks for HTTPS
   */
  public record Requirement(@Nullable Set<String> roles, boolean secure) {
    static final Requirement NOTHING = new Requirement(null, false);
    static final Requirement NOBODY = new Requirement(Set.of(), false);
  }

  /** Whether there is a {@code security-constraint}. */
  public boolean any() {
    return !rules.isEmpty();
  }

  /** Notes a mistake if the container would treat two requests for one endpoint differently. */
  void check(RouteEndpoint endpoint, LetterCase letterCase, DeploymentErrors mistakes) {
    if (!any()) {
      return;
    }
    List<String> verbs =
        endpoint.httpMethods().isEmpty()
            ? LOCATOR_VERBS
            : endpoint.httpMethods().stream().sorted().toList();
    List<String> patterns = rules.stream().map(UrlRule::pattern).distinct().toList();
    for (List<String> urls : new SampleUrls(endpoint, letterCase, roots, patterns).groups()) {
      String first = urls.get(0);
      for (String verb : verbs) {
        for (String url : urls) {
          if (!needs(verb, url).equals(needs(verb, first))) {
            mistakes.add(
                endpoint.member(),
                "A security-constraint covers only some of its URLs:"
                    + describe(verb, first)
                    + describe(verb, url),
                "Guard it with @Authorize instead, or make the constraint cover all of these URLs or none."
                    + (letterCase == LetterCase.REDIRECT
                        ? ""
                        : " LetterCase.REDIRECT leaves one spelling to cover."));
            return;
          }
        }
      }
      if (verbs.contains("GET")
          && !needs("GET", first).isEmpty()
          && needs("HEAD", first).isEmpty()) {
        mistakes.add(
            endpoint.member(),
            "A security-constraint covers GET but not HEAD, which runs the same method:"
                + describe("GET", first),
            "Add <http-method>HEAD</http-method>, or <deny-uncovered-http-methods/>.");
        return;
      }
    }
  }

  /** The rules of the one pattern that the container chooses, whatever the HTTP method. */
  private List<UrlRule> chosen(String url) {
    int best = rules.stream().mapToInt(rule -> rule.fit(url)).max().orElse(-1);
    return best < 0 ? List.of() : rules.stream().filter(rule -> rule.fit(url) == best).toList();
  }

  /** Empty if anyone may make the request. */
  private Set<Requirement> needs(String verb, String url) {
    List<UrlRule> chosen = chosen(url);
    Set<Requirement> needs =
        chosen.stream()
            .filter(rule -> rule.covers(verb))
            .map(UrlRule::need)
            .collect(Collectors.toSet());
    if (needs.isEmpty() && !chosen.isEmpty() && denyUncovered) {
      return Set.of(Requirement.NOBODY);
    }
    // Constraints on one pattern add up to the most that any allows, unless one allows nobody.
    boolean closed = needs.stream().anyMatch(need -> Set.of().equals(need.roles()));
    return needs.contains(Requirement.NOTHING) && !closed ? Set.of() : needs;
  }

  private String describe(String verb, String url) {
    return "\n    "
        + verb
        + " "
        + SampleUrls.readable(url)
        + chosen(url).stream()
            .findFirst()
            .map(rule -> " is under `" + rule.pattern() + "`")
            .orElse(" is under none");
  }
}
