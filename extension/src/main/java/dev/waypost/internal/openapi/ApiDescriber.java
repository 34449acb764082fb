package dev.waypost.internal.openapi;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.declaration.HandlerMethodIndex;
import dev.waypost.internal.declaration.JaxRsPath;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.deploy.PlainEndpointFactory;
import dev.waypost.internal.endpoint.EndpointTable;
import dev.waypost.internal.endpoint.RouteEndpoint;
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
public record ApiDescriber(
    EndpointTable table,
    HandlerMethodIndex members,
    PlainEndpointFactory plans,
    String prefix,
    String scannedPrefix) {

  /** The place of one operation. */
  private record OperationKey(String shape, String verb) {
    static OperationKey of(String prefix, String path, String verb) {
      return new OperationKey(
          OperationCall.shape(JaxRsPath.clean(JaxRsPath.join(prefix, path))), verb);
    }
  }

  /** Whether the application has nothing that a scan for {@code @Path} would miss. */
  public boolean isEmpty() {
    return table.endpoints().isEmpty()
        && table.plainEndpoints().stream().allMatch(Endpoint::isOpen);
  }

  public void addTo(OpenApiDocument document) {
    Map<String, String> paths = new HashMap<>();
    document.paths().forEach(path -> paths.put(OperationCall.shape(JaxRsPath.clean(path)), path));
    Map<OperationKey, List<OperationCall>> ours = new LinkedHashMap<>();
    Map<OperationKey, List<OperationCall>> plain = new LinkedHashMap<>();
    for (OperationCall call : OperationCallFinder.of(table, members, plans)) {
      if (document.lists(call.endpoint().resourceClass())
          && !OpenApiAnnotations.of(call.endpoint().member()).hidden("Operation")) {
        OperationKey slot =
            OperationKey.of(
                call.route() == null ? scannedPrefix : prefix, call.path(), call.verb());
        (call.route() == null ? plain : ours)
            .computeIfAbsent(slot, key -> new ArrayList<>())
            .add(call);
      }
    }

    // Where the library mixed a plain method up with one of ours, both are described afresh.
    Set<OperationKey> redone = new LinkedHashSet<>(misread());
    ours.values().stream().flatMap(List::stream).forEach(call -> redone.addAll(rootless(call)));
    plain.keySet().stream().filter(ours::containsKey).forEach(redone::add);
    for (OperationKey slot : redone) {
      String path = paths.get(slot.shape());
      if (path != null && document.has(path, slot.verb())) {
        document.remove(path, slot.verb());
        ours.computeIfAbsent(slot, key -> new ArrayList<>())
            .addAll(plain.getOrDefault(slot, List.of()));
      }
    }

    OperationDescriber operations = new OperationDescriber(document);
    plain.forEach(
        (slot, calls) -> {
          String path = paths.get(slot.shape());
          if (path != null && document.has(path, slot.verb())) {
            document.secure(path, slot.verb(), operations.security(calls));
          }
        });
    // The shortest path of a method gets the operation id that has no number.
    List<OperationKey> slots = new ArrayList<>(ours.keySet());
    slots.sort(
        Comparator.comparingLong(slot -> slot.shape().chars().filter(c -> c == '/').count()));
    for (OperationKey slot : slots) {
      List<OperationCall> calls = answering(ours.getOrDefault(slot, List.of()));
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
  private List<OperationKey> misread() {
    List<OperationKey> slots = new ArrayList<>();
    for (RouteEndpoint endpoint : table.endpoints()) {
      HandlerMethod member = endpoint.member();
      String path =
          JaxRsPath.join(
              HandlerMethod.onClass(member.owner(), Path.class).map(Path::value).orElse(""),
              member.onMethod(Path.class).map(Path::value).orElse(""));
      for (String verb : ResourceIntrospector.statedVerbs(member)) {
        slots.add(OperationKey.of(scannedPrefix, path, verb.toLowerCase(Locale.ROOT)));
      }
    }
    return slots;
  }

  /** A scan may take a sub-resource for a root; Payara then lists it below the word null. */
  private List<OperationKey> rootless(OperationCall call) {
    List<HandlerMethod> chain = call.chain();
    List<OperationKey> slots = new ArrayList<>();
    String tail = "/";
    for (int i = chain.size() - 1; i >= 0; i--) {
      tail = JaxRsPath.join(OperationCall.ownPath(chain.get(i)), tail);
      slots.add(OperationKey.of("null", tail, call.verb()));
      if (!tail.equals("/")) {
        slots.add(OperationKey.of(scannedPrefix, tail, call.verb()));
      }
    }
    return slots;
  }

  /** The calls that a request can get an answer from, in the order in which they are tried. */
  private static List<OperationCall> answering(List<OperationCall> calls) {
    return calls.stream()
        .filter(call -> !call.endpoint().plan().access().denied())
        .filter(
            call ->
                calls.stream().noneMatch(rival -> rival.order() < call.order() && rival.takesAll()))
        .sorted(Comparator.comparingLong(OperationCall::order))
        .toList();
  }
}
