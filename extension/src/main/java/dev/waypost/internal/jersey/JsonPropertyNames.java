package dev.waypost.internal.jersey;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import dev.waypost.internal.binding.JsonAnnotations;
import dev.waypost.internal.binding.ValidationProblems;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedHashMap;
import jakarta.ws.rs.ext.MessageBodyWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.glassfish.jersey.server.ContainerRequest;
import org.jspecify.annotations.Nullable;

/** The names that properties have in a request's JSON. It is asked only once validation fails. */
public record JsonPropertyNames(ContainerRequest request)
    implements ValidationProblems.PropertyNames {
  private static final Annotation[] NONE = {};
  private static final Pattern PROBE = Pattern.compile("\"([tT])wo(\\W|_|)([wW])ords\"");

  /** JSON-B does not tell its naming strategy, but shows it in how it writes this. */
  public static final class NamingProbe {
    public int getTwoWords() {
      return 1;
    }
  }

  @Override
  public @Nullable String of(Class<?> owner, String property) {
    MediaType type = request.getMediaType();
    Object reader =
        type == null || !CharsetInterceptor.isJson(type)
            ? null
            : request.getWorkers().getMessageBodyReader(owner, owner, NONE, type);
    if (reader == null) {
      return null;
    }
    try {
      Object mapper =
          reader
              .getClass()
              .getMethod("locateMapper", Class.class, MediaType.class)
              .invoke(reader, owner, type);
      return JacksonNames.of(mapper, owner, property);
    } catch (ReflectiveOperationException | LinkageError | ClassCastException notJackson) {
      String annotation =
          reader.getClass().getName().contains("Jackson") ? "JsonProperty" : "JsonbProperty";
      return JsonAnnotations.places(owner, property).stream()
          .flatMap(place -> JsonAnnotations.text(place, annotation, "value").stream())
          .findFirst()
          .orElseGet(() -> styled(property, type));
    }
  }

  private String styled(String property, MediaType type) {
    Class<NamingProbe> probe = NamingProbe.class;
    MessageBodyWriter<NamingProbe> writer =
        request.getWorkers().getMessageBodyWriter(probe, probe, NONE, type);
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    try {
      if (writer != null) {
        writer.writeTo(
            new NamingProbe(),
            probe,
            probe,
            NONE,
            MediaType.APPLICATION_JSON_TYPE,
            new MultivaluedHashMap<>(),
            json);
      }
    } catch (IOException | RuntimeException unknown) {
      return property;
    }
    Matcher style = PROBE.matcher(json.toString(StandardCharsets.UTF_8));
    if (!style.find()) {
      return property;
    }
    String name =
        property.replaceAll("(?<=.)(?=\\p{Lu})", Matcher.quoteReplacement(style.group(2)));
    name = style.group(3).equals("w") ? name.toLowerCase(Locale.ROOT) : name;
    return style.group(1).equals("T")
        ? Character.toUpperCase(name.charAt(0)) + name.substring(1)
        : name;
  }

  /** Loaded only where Jackson is. */
  private static final class JacksonNames {
    static @Nullable String of(Object found, Class<?> owner, String property) {
      ObjectMapper mapper = (ObjectMapper) found;
      return mapper
          .getDeserializationConfig()
          .introspect(mapper.constructType(owner))
          .findProperties()
          .stream()
          .filter(known -> known.getInternalName().equals(property))
          .map(BeanPropertyDefinition::getName)
          .findFirst()
          .orElse(null);
    }
  }
}
