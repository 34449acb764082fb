package dev.waypost.internal.jersey;

import dev.waypost.internal.request.Utf8BodyStream;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Set;

/**
 * Hands JSON and plain text to their readers as valid UTF-8, since each library has its own idea of
 * charsets. It comes last, when the application's interceptors have unpacked the body.
 */
final class CharsetInterceptor implements ReaderInterceptor {
  /** The request property that is set while a body is read for an endpoint of ours. */
  static final String WANTED = "dev.waypost.charset";

  private static final Set<Class<?>> BYTES = Set.of(byte[].class, InputStream.class, File.class);

  static boolean isJson(MediaType type) {
    return type.getSubtype().toLowerCase(Locale.ROOT).endsWith("json");
  }

  @Override
  public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
    MediaType type = context.getMediaType();
    if (context.getProperty(WANTED) != null
        && (context.getType() == String.class
            || (isJson(type) && !BYTES.contains(context.getType())))) {
      context.setInputStream(new Utf8BodyStream(context.getInputStream(), type));
      if (type.getParameters().containsKey(MediaType.CHARSET_PARAMETER)) {
        context.setMediaType(type.withCharset("UTF-8"));
      }
    }
    return context.proceed();
  }
}
