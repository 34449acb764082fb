package dev.waypost.internal.binding;

import dev.waypost.internal.endpoint.MethodArgument;
import dev.waypost.internal.request.QueryString;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What binding reads of a request beyond its route values and query. */
public interface RequestValues {
  /** The texts of the header, cookie, matrix parameter or form field that an annotation names. */
  List<String> texts(MethodArgument argument);

  /** Null if the body is not a form. */
  @Nullable QueryString form();

  /** The items of a body that is a list; null if there is no body, or it is a form. */
  @Nullable List<String> list(MethodArgument argument);

  /** A value that the JAX-RS runtime makes. What it injects into a bean comes from the binder. */
  @Nullable Object supplied(MethodArgument argument, ArgumentBinder binder);
}
