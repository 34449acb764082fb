package dev.waypost.rest;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;

/** Removes members from JSON text, with whichever library the host has. */
interface JsonPruner {
  /** Keeps these members of an object, or of each object in an array. */
  String keep(Set<String> names, String json);

  static JsonPruner find() {
    try {
      return new WithJsonP();
    } catch (LinkageError | RuntimeException noJsonP) {
      try {
        return new WithJackson();
      } catch (LinkageError noJackson) {
        throw new IllegalStateException(
            "Fields needs a JSON library. Add com.fasterxml.jackson.core:jackson-databind (2.15 or later)"
                + " or org.eclipse.parsson:parsson to the application.");
      }
    }
  }

  /** With Jakarta JSON Processing. */
  final class WithJsonP implements JsonPruner {
    private final JsonProvider provider = JsonProvider.provider();

    @Override
    public String keep(Set<String> names, String json) {
      try (JsonReader reader = provider.createReader(new StringReader(json))) {
        JsonValue root = reader.readValue();
        if (root instanceof JsonArray items) {
          JsonArrayBuilder kept = provider.createArrayBuilder();
          items.forEach(item -> kept.add(members(names, item)));
          return kept.build().toString();
        }
        return members(names, root).toString();
      }
    }

    private JsonValue members(Set<String> names, JsonValue value) {
      if (!(value instanceof JsonObject object)) {
        return value;
      }
      JsonObjectBuilder kept = provider.createObjectBuilder();
      object.forEach(
          (name, member) -> {
            if (names.contains(name)) {
              kept.add(name, member);
            }
          });
      return kept.build();
    }
  }

  /** With Jackson, set to leave every digit of a number as it is. */
  final class WithJackson implements JsonPruner {
    private final ObjectMapper mapper =
        new ObjectMapper()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);

    @Override
    public String keep(Set<String> names, String json) {
      try {
        JsonNode root = mapper.readTree(json);
        for (JsonNode item : root.isArray() ? root : List.of(root)) {
          if (item instanceof ObjectNode object) {
            object.retain(names);
          }
        }
        return mapper.writeValueAsString(root);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
