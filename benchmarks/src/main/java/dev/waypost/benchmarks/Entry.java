package dev.waypost.benchmarks;

import java.util.Arrays;
import java.util.List;

/** A route of a table: literal segments and plain {@code {name}} parameters. */
record Entry(int id, String verb, String template, List<String> names) {
  Entry(int id, String verb, String template) {
    this(
        id,
        verb,
        template,
        Arrays.stream(template.split("/", -1))
            .filter(segment -> segment.startsWith("{"))
            .map(segment -> segment.substring(1, segment.length() - 1).intern())
            .toList());
  }

  /** A request for this route. The answer is the route's id and then its values. */
  Call call() {
    String path = template;
    StringBuilder answer = new StringBuilder().append(id);
    for (int i = 0; i < names.size(); i++) {
      String value = "value" + (100 + (id + 7 * i) % 900);
      path = path.replace("{" + names.get(i) + "}", value);
      answer.append(' ').append(value);
    }
    return Call.of(verb, path, 200, answer.toString());
  }
}
