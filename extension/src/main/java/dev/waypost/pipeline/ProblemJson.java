package dev.waypost.pipeline;

import jakarta.ws.rs.core.MediaType;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes problem details, so that they look the same whichever JSON library the host has. */
final class ProblemJson {
  static final MediaType TYPE = new MediaType("application", "problem+json");

  private ProblemJson() {}

  static byte[] write(Map<String, Object> body) {
    StringBuilder json = new StringBuilder(128);
    value(body, json);
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static void value(@Nullable Object value, StringBuilder json) {
    if (value instanceof Map<?, ?> map) {
      json.append('{');
      String separator = "";
      for (Map.Entry<?, ?> member : map.entrySet()) {
        text(String.valueOf(member.getKey()), json.append(separator));
        value(member.getValue(), json.append(':'));
        separator = ",";
      }
      json.append('}');
    } else if (value instanceof Collection<?> items) {
      json.append('[');
      String separator = "";
      for (Object item : items) {
        value(item, json.append(separator));
        separator = ",";
      }
      json.append(']');
    } else if (value == null
        || value instanceof Boolean
        || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      json.append(value);
    } else {
      text(value.toString(), json);
    }
  }

  /**
   * Also escapes markup and surrogates: the text stays text in a page, and the output valid UTF-8.
   */
  private static void text(String text, StringBuilder json) {
    json.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        json.append('\\').append(c);
      } else if (c < ' ' || c == '<' || c == '>' || Character.isSurrogate(c)) {
        json.append('\\').append('u').append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c);
      }
    }
    json.append('"');
  }
}
