package dev.waypost.internal.deploy;

import dev.waypost.LetterCase;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.internal.template.CaseFolding;
import dev.waypost.internal.template.ConstraintRegistry;
import dev.waypost.internal.template.LiteralPart;
import dev.waypost.internal.template.ParameterPart;
import dev.waypost.internal.template.ParsedTemplate;
import dev.waypost.internal.template.TemplatePart;
import dev.waypost.internal.template.TemplateSegment;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * URLs of one endpoint, enough to show whether servlet URL patterns can tell any two apart: each
 * length and spelling that it serves, and for each pattern one that falls under it, if any can.
 */
final class SampleUrls {
  /** Marks a stand-in for any value, so that no pattern can spell it. */
  private static final String ANY = "\0";

  /**
   * One segment.
   *
   * @param samples the usual text, then its other spellings
   */
  private record SampleSegment(List<String> samples, Predicate<String> accepts, boolean omittable) {
    static SampleSegment exactly(String text) {
      return new SampleSegment(List.of(text), text::equals, false);
    }
  }

  private final RouteEndpoint endpoint;
  private final LetterCase letterCase;
  private final List<String> roots;
  private final List<String> patterns;
  private final List<SampleSegment> own = new ArrayList<>();
  private boolean catchAll;

  SampleUrls(
      RouteEndpoint endpoint, LetterCase letterCase, List<String> roots, List<String> patterns) {
    this.endpoint = endpoint;
    this.letterCase = letterCase;
    this.roots = roots;
    this.patterns = patterns;
    int end =
        endpoint.place().unused().stream()
            .filter(index -> endpoint.route().parameters().get(index).optional())
            .mapToInt(endpoint.route()::segmentOf)
            .filter(index -> endpoint.route().segments().get(index).parameter() != null)
            .min()
            .orElse(endpoint.segments().size());
    for (TemplateSegment segment : endpoint.segments().subList(0, end)) {
      SampleSegment slot = slot(segment);
      if (slot.samples().get(0).isEmpty()) { // An area that the controller does not have.
        break;
      }
      own.add(slot);
      catchAll = segment.catchAll();
    }
  }

  static String readable(String url) {
    return url.replace(ANY, "");
  }

  /**
   * The URLs in each group reach the same method. Jersey routes what follows a locator, as it would
   * without us, so each tail that a pattern spells makes a group of its own.
   */
  List<List<String>> groups() {
    Set<List<String>> tails = new LinkedHashSet<>(List.of(List.of()));
    if (endpoint.target().locator()) {
      for (String root : roots) {
        for (String pattern : patterns) {
          List<String> texts = pattern.startsWith("*.") ? List.of(pattern) : split(pattern);
          int from = pattern.startsWith("*.") ? 0 : split(root).size() + own.size();
          tails.add(texts.stream().skip(from).toList());
        }
      }
    }
    return tails.stream().map(this::urls).toList();
  }

  private List<String> urls(List<String> tail) {
    Set<String> urls = new LinkedHashSet<>();
    for (String root : roots) {
      List<SampleSegment> slots = new ArrayList<>();
      split(root).forEach(text -> slots.add(SampleSegment.exactly(text)));
      slots.addAll(own);
      tail.forEach(text -> slots.add(SampleSegment.exactly(text)));
      int shortest = slots.size();
      while (shortest > 0 && slots.get(shortest - 1).omittable()) {
        shortest--;
      }
      for (int length = slots.size(); length >= shortest; length--) {
        addUrls(slots.subList(0, length), catchAll && length == slots.size(), urls);
      }
      if (shortest == split(root).size()) { // The root is never redirected.
        urls.add(root + "/");
      }
    }
    return List.copyOf(urls);
  }

  private void addUrls(List<SampleSegment> slots, boolean endless, Set<String> urls) {
    List<String> usual = slots.stream().map(slot -> slot.samples().get(0)).toList();
    urls.add(join(usual));
    if (letterCase != LetterCase.REDIRECT && !usual.isEmpty()) {
      urls.add(join(usual) + "/");
    }
    for (int i = 0; i < slots.size(); i++) {
      for (String sample : slots.get(i).samples()) {
        urls.add(join(with(usual, i, sample)));
      }
    }
    for (String pattern : patterns) {
      if (pattern.startsWith("*.") && !slots.isEmpty()) {
        int last = slots.size() - 1;
        String text = usual.get(last);
        Stream.of(text, text.replaceFirst("\\.[^.]*$", ""))
            .map(stem -> stem + pattern.substring(1))
            .filter(slots.get(last).accepts())
            .forEach(name -> urls.add(join(with(usual, last, name))));
      } else if (pattern.startsWith("/") && !pattern.equals("/")) {
        List<String> texts = split(pattern);
        boolean prefix = pattern.endsWith("/*");
        boolean fits =
            texts.size() > slots.size() ? endless : prefix || texts.size() == slots.size();
        if (fits
            && IntStream.range(0, Math.min(texts.size(), slots.size()))
                .allMatch(i -> slots.get(i).accepts().test(texts.get(i)))) {
          urls.add(
              prefix
                  ? join(Stream.concat(texts.stream(), usual.stream().skip(texts.size())).toList())
                  : pattern);
        }
      }
    }
  }

  private SampleSegment slot(TemplateSegment segment) {
    List<String> samples = new ArrayList<>();
    StringBuilder usual = new StringBuilder();
    StringBuilder respelled = new StringBuilder();
    StringBuilder regex = new StringBuilder();
    List<TemplatePart> parts = segment.parts();
    boolean optionalEnd = segment.hasOptionalEnd();
    for (int i = 0; i < parts.size(); i++) {
      if (optionalEnd && i == parts.size() - 2) {
        samples.add(usual.toString());
        regex.append("(?:");
      }
      String fixed = fixed(parts.get(i));
      String text = fixed != null ? fixed : "{" + ((ParameterPart) parts.get(i)).name() + ANY + "}";
      String upper = text.toUpperCase(Locale.ROOT);
      usual.append(text);
      respelled.append(fixed == null ? text : upper.equals(text) ? CaseFolding.fold(text) : upper);
      regex.append(fixed == null ? ".+" : Pattern.quote(fixed));
    }
    samples.add(0, usual.toString());
    if (letterCase == LetterCase.IGNORE) {
      samples.add(respelled.toString());
    }
    Predicate<String> shape =
        Pattern.compile(
                (letterCase == LetterCase.EXACT ? "" : "(?iu)") + regex + (optionalEnd ? ")?" : ""))
            .asMatchPredicate();
    ParameterPart whole = segment.parameter();
    if (whole == null) {
      return new SampleSegment(samples, shape, segment.omittable());
    }
    String fixed = fixed(whole);
    if (fixed == null) {
      return new SampleSegment(samples, text -> mayAccept(whole, text), segment.omittable());
    }
    String byDefault = whole.defaultValue();
    return new SampleSegment(
        samples,
        shape,
        byDefault == null ? segment.omittable() : CaseFolding.same(byDefault, fixed));
  }

  /** A literal's text, or this endpoint's area, controller or action; null for any other value. */
  private @Nullable String fixed(TemplatePart part) {
    return part instanceof ParameterPart parameter
        ? endpoint.place().spellings().get(CaseFolding.fold(parameter.name()))
        : ((LiteralPart) part).text();
  }

  /**
   * An application's own constraint may change its mind, so only built-in ones rule a value out.
   */
  private boolean mayAccept(ParameterPart parameter, String text) {
    ParsedTemplate route = endpoint.route();
    return parameter.catchAll()
        || !parameter.rules().stream()
            .allMatch(rule -> ConstraintRegistry.builtIn().has(rule.name()))
        || route.accepts(
            route.indexOf(parameter.name()), text, new String[route.names().size()], null);
  }

  private static List<String> split(String pattern) {
    return Stream.of(pattern.replaceFirst("/\\*$", "").split("/", -1))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static String join(List<String> texts) {
    return "/" + String.join("/", texts);
  }

  private static List<String> with(List<String> texts, int index, String text) {
    List<String> changed = new ArrayList<>(texts);
    changed.set(index, text);
    return changed;
  }
}
