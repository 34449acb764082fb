package dev.waypost.it.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.waypost.it.host.Call;
import dev.waypost.it.host.Reply;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.ParseOptions;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;

/** Fetches and checks OpenAPI documents. */
final class Documents {
  private Documents() {}

  /** The body of a reply, which swagger-parser must find no fault with. */
  static String valid(Reply reply) {
    String text = reply.hasStatus(200).body();
    ParseOptions options = new ParseOptions();
    options.setValidateInternalRefs(true);
    SwaggerParseResult result = new OpenAPIV3Parser().readContents(text, null, options);
    assertThat(result.getMessages()).as("what swagger-parser finds").isEmpty();
    assertThat(result.getOpenAPI().getPaths()).isNotEmpty();
    return text;
  }

  /** The document at the root of the Payara that an application is on. */
  static Reply ofPayara(URI application) {
    return Call.to("GET", application.resolve("/openapi").toString())
        .accept("application/json")
        .send();
  }

  static List<String> names(JsonNode object) {
    List<String> names = new ArrayList<>();
    object.fieldNames().forEachRemaining(names::add);
    return names;
  }
}
