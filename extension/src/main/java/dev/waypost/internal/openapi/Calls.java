package dev.waypost.internal.openapi;

import dev.waypost.internal.build.PlainPlans;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.PlainEndpoint;
import dev.waypost.internal.model.PlannedEndpoint;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Members;
import dev.waypost.internal.read.Types;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the ways to call an application, as far as types tell what is behind its locators. */
final class Calls {
  /** The methods that OpenAPI can describe. */
  private static final Set<String> VERBS =
      Set.of("GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE");

  private final Members members;
  private final PlainPlans plans;
  private final List<Call> calls = new ArrayList<>();

  private Calls(Members members, PlainPlans plans) {
    this.members = members;
    this.plans = plans;
  }

  static List<Call> of(Table table, Members members, PlainPlans plans) {
    Calls all = new Calls(members, plans);
    for (PlannedEndpoint endpoint : table.listing()) {
      if (endpoint instanceof RouteEndpoint route) {
        for (Urls.Url url : new Urls(route, table.conventions()).all()) {
          all.add(new Call(route, route, "", url.path(), url.versions(), List.of()));
        }
      } else {
        all.add(new Call(endpoint, null, "", endpoint.template(), List.of(), List.of()));
      }
    }
    return all.calls;
  }

  /** Adds a call that has no verb yet: once for each verb, or for each method behind it. */
  private void add(Call call) {
    Set<String> verbs = call.endpoint().httpMethods();
    if (verbs.isEmpty()) {
      behind(call);
    }
    verbs.stream()
        .filter(VERBS::contains)
        .sorted()
        .map(verb -> verb.toLowerCase(Locale.ROOT))
        .map(
            verb ->
                new Call(
                    call.endpoint(),
                    call.route(),
                    verb,
                    call.path(),
                    call.versions(),
                    call.locators()))
        .forEach(calls::add);
  }

  private void behind(Call call) {
    Member locator = call.endpoint().member();
    if (Notes.of(locator).hidden("Operation")) {
      return;
    }
    List<Member> locators = new ArrayList<>(call.locators());
    if (call.endpoint() instanceof PlainEndpoint) {
      locators.add(locator);
    }
    Type result = Types.resolve(locator.method().getGenericReturnType(), locator.owner());
    Class<?> type = Types.raw(Types.raw(result) == Class.class ? Types.argument(result) : result);
    // To go on from a class that is met again would list every order of its locators.
    boolean again = locators.stream().anyMatch(earlier -> earlier.owner() == type);
    for (Member member : members.of(type)) {
      if (Kinds.isJaxRs(member)
          && !Kinds.isRouted(member)
          && !(again && Kinds.statedVerbs(member).isEmpty())) {
        String path = Call.extended(call.path(), Call.ownPath(member));
        List<Member> chain = Stream.concat(locators.stream(), Stream.of(member)).toList();
        PlainEndpoint endpoint =
            plans.endpoint(call.route(), chain, Kinds.statedVerbs(member), path);
        add(new Call(endpoint, call.route(), "", path, call.versions(), locators));
      }
    }
  }
}
