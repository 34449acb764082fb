package dev.waypost.benchmarks;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/** The command line. */
final class Options {
  static final String USAGE =
      """
      Arguments: [PART...] [OPTION...] [-- JMH OPTION...]
      Parts: match request pipeline unused shapes threads input startup http (default: all)
        --routes FILE     lines of a verb, a tab and a template (default: generated routes)
        --quick           one fork, one start-up, and 0.4 of the time
        --scale X         multiplies warm-up and measuring time
        --only REGEX      only the contenders whose whole name matches
        --class-per-path  a resource class for each path, not for each first segment
        --out DIRECTORY   for the report, the chart, the logs and generated classes
        --payara JAR      Payara Micro, for the http part
      """;

  final Set<Part> parts = EnumSet.noneOf(Part.class);
  final CommandLineOptions jmh;
  String routes = "";
  String payara = "";
  Path out = Path.of("target", "bench");
  boolean quick;
  boolean classPerPath;
  double scale = 1;
  private Pattern only = Pattern.compile(".*");

  Options(String... arguments) throws CommandLineOptionException {
    Deque<String> rest = new ArrayDeque<>(List.of(arguments));
    for (String word = rest.poll(); word != null && !word.equals("--"); word = rest.poll()) {
      switch (word) {
        case "--routes" -> routes = value(word, rest);
        case "--payara" -> payara = value(word, rest);
        case "--out" -> out = Path.of(value(word, rest));
        case "--only" -> only = Pattern.compile(value(word, rest));
        case "--scale" -> scale = Double.parseDouble(value(word, rest));
        case "--quick" -> quick = true;
        case "--class-per-path" -> classPerPath = true;
        default -> parts.add(part(word));
      }
    }
    if (!Double.isFinite(scale) || scale <= 0) {
      throw new IllegalArgumentException("--scale needs a number above 0.");
    }
    scale *= quick ? 0.4 : 1;
    jmh = new CommandLineOptions(rest.toArray(String[]::new));
    if (parts.isEmpty()) {
      parts.addAll(EnumSet.allOf(Part.class));
    }
  }

  boolean takes(String contender) {
    return only.matcher(contender).matches();
  }

  private static Part part(String word) {
    return Arrays.stream(Part.values())
        .filter(part -> part.word().equals(word))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("No such part or option: " + word));
  }

  private static String value(String option, Deque<String> rest) {
    if (rest.isEmpty()) {
      throw new IllegalArgumentException(option + " needs a value.");
    }
    return rest.pop();
  }
}
