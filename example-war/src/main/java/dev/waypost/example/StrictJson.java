package dev.waypost.example;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.Provider;

/** Makes Jackson refuse what it would otherwise guess at, such as a quantity of 1.5. */
@Provider
public class StrictJson implements ContextResolver<ObjectMapper> {
  private final ObjectMapper mapper =
      new ObjectMapper()
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  @Override
  public ObjectMapper getContext(Class<?> type) {
    return mapper;
  }
}
