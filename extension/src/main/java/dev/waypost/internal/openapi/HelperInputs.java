package dev.waypost.internal.openapi;

import dev.waypost.internal.endpoint.MiddlewareRegistration;
import dev.waypost.rest.Fields;
import dev.waypost.rest.Paging;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The query values that {@link Paging} and {@link Fields} read, which no parameter declares. */
final class HelperInputs {
  private HelperInputs() {}

  static List<OperationInput> of(OperationCall call) {
    List<OperationInput> inputs = new ArrayList<>();
    if (MethodCalls.reach(call.endpoint().method(), Paging.class, "read")) {
      inputs.add(number("page", 1, "The page, counted from 1. Not with `skip` or `take`."));
      inputs.add(number("pageSize", 1, "The items on a page. The server may give fewer."));
      inputs.add(number("skip", 0, "The items to pass over. Not with `page` or `pageSize`."));
      inputs.add(number("take", 1, "The items to give. The server may give fewer."));
    }
    for (MiddlewareRegistration step : call.endpoint().plan().middleware()) {
      if (step.middleware() instanceof Fields fields
          && step.branch() == null
          && call.verb().equals("get")) {
        inputs.add(
            inQuery(
                "fields",
                TextSchemas.of(String.class),
                "The members to give, with commas between: "
                    + String.join(", ", fields.names())
                    + "."));
      }
    }
    return inputs;
  }

  private static OperationInput number(String name, int least, String description) {
    Map<String, Object> schema = TextSchemas.of(int.class);
    schema.put("minimum", BigDecimal.valueOf(least));
    return inQuery(name, schema, description);
  }

  private static OperationInput inQuery(
      String name, Map<String, Object> schema, String description) {
    return new OperationInput(name, OperationInput.QUERY, String.class, false, schema, description);
  }
}
