package dev.waypost.internal.openapi;

import dev.waypost.internal.build.PlainPlans;
import dev.waypost.internal.model.JaxRsPath;
import dev.waypost.internal.model.Member;
import dev.waypost.internal.model.RouteEndpoint;
import dev.waypost.internal.model.Table;
import dev.waypost.internal.read.Kinds;
import dev.waypost.internal.read.Members;
import dev.waypost.pipeline.Endpoint;
import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Completes a library's document with one application's routes.
 *
 * @param prefix the application's path below the document's server URL
 * @param scannedPrefix what the library takes that path to be
 */
public record Description(
    Table table, Members members, PlainPlans plans, String prefix, String scannedPrefix) {

  /** The place of one operation. */
  private record Slot(String shape, String verb) {
    static Slot of(String prefix, String path, String verb) {
      return new Slot(Call.shape(JaxRsPath.clean(JaxRsPath.join(prefix, path))), verb);
    }
  }

  /** Whether the application has nothing that a scan for {@code @Path} would miss. */
  public boolean isEmpty() {
    return table.endpoints().isEmpty()
        && table.plainEndpoints().stream().allMatch(Endpoint::isOpen);
  }

  public void addTo(Document document) {
    Map<String, String> paths = new HashMap<>();
    document.paths().forEach(path -> paths.put(Call.shape(JaxRsPath.clean(path)), path));
    Map<Slot, List<Call>> ours = new LinkedHashMap<>();
    Map<Slot, List<Call>> plain = new LinkedHashMap<>();
    for (Call call : Calls.of(table, members, plans)) {
      if (document.lists(call.endpoint().resourceClass())
          && !Notes.of(call.endpoint().member()).hidden("Operation")) {
        Slot slot =
            Slot.of(call.route() == null ? scannedPrefix : prefix, call.path(), call.verb());
        (call.route() == null ? plain : ours)
            .computeIfAbsent(slot, key -> new ArrayList<>())
            .add(call);
      }
    }

    // Where the library mixed a plain method up with one of ours, both are described afresh.
    Set<Slot> redone = new LinkedHashSet<>(misread());
    ours.values().stream().flatMap(List::stream).forEach(call -> redone.addAll(rootless(call)));
    plain.keySet().stream().filter(ours::containsKey).forEach(redone::add);
    for (Slot slot : redone) {
      String path = paths.get(slot.shape());
      if (path != null && document.has(path, slot.verb())) {
        document.remove(path, slot.verb());
        ours.computeIfAbsent(slot, key -> new ArrayList<>())
            .addAll(plain.getOrDefault(slot, List.of()));
      }
    }

    Operations operations = new Operations(document);
    plain.forEach(
        (slot, calls) -> {
          String path = paths.get(slot.shape());
          if (path != null && document.has(path, slot.verb())) {
            document.secure(path, slot.verb(), operations.security(calls));
          }
        });
    // The shortest path of a method gets the operation id that has no number.
    List<Slot> slots = new ArrayList<>(ours.keySet());
    slots.sort(
        Comparator.comparingLong(slot -> slot.shape().chars().filter(c -> c == '/').count()));
    for (Slot slot : slots) {
      List<Call> calls = answering(ours.getOrDefault(slot, List.of()));
      if (!calls.isEmpty()) {
        String path =
            paths.computeIfAbsent(slot.shape(), key -> JaxRsPath.join(prefix, calls.get(0).path()));
        if (!document.has(path, slot.verb())) { // Else the application has written it by hand.
          document.put(path, slot.verb(), operations.describe(path, calls));
        }
      }
    }
  }

  /** Where a scan puts our methods: it sees their verbs and any {@code @Path}, and no route. */
  private List<Slot> misread() {
    List<Slot> slots = new ArrayList<>();
    for (RouteEndpoint endpoint : table.endpoints()) {
      Member member = endpoint.member();
      String path =
          JaxRsPath.join(
              Member.onClass(member.owner(), Path.class).map(Path::value).orElse(""),
              member.onMethod(Path.class).map(Path::value).orElse(""));
      for (String verb : Kinds.statedVerbs(member)) {
        slots.add(Slot.of(scannedPrefix, path, verb.toLowerCase(Locale.ROOT)));
      }
    }
    return slots;
  }

  /** A scan may take a sub-resource for a root; Payara then lists it below the word null. */
  private List<Slot> rootless(Call call) {
    List<Member> chain = call.chain();
    List<Slot> slots = new ArrayList<>();
    String tail = "/";
    for (int i = chain.size() - 1; i >= 0; i--) {
      tail = JaxRsPath.join(Call.ownPath(chain.get(i)), tail);
      slots.add(Slot.of("null", tail, call.verb()));
      if (!tail.equals("/")) {
        slots.add(Slot.of(scannedPrefix, tail, call.verb()));
      }
    }
    return slots;
  }

  /** The calls that a request can get an answer from, in the order in which they are tried. */
  private static List<Call> answering(List<Call> calls) {
    return calls.stream()
        .filter(call -> !call.endpoint().plan().access().denied())
        .filter(
            call ->
                calls.stream().noneMatch(rival -> rival.order() < call.order() && rival.takesAll()))
        .sorted(Comparator.comparingLong(Call::order))
        .toList();
  }
}
