package dev.waypost.internal.openapi.microprofile;

import dev.waypost.internal.openapi.ApiDescriber;
import dev.waypost.internal.support.ErrorLog;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.callbacks.Callback;
import org.eclipse.microprofile.openapi.models.headers.Header;
import org.eclipse.microprofile.openapi.models.links.Link;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.parameters.RequestBody;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.eclipse.microprofile.openapi.models.servers.Server;
import org.eclipse.microprofile.openapi.models.tags.Tag;

/**
 * Adds the routes once the server has scanned the application. A server runs one filter, so this
 * one also runs the application's own.
 */
public final class RoutesOasFilter implements OASFilter {
  private final OASFilter own = own(OpenApiConfigSource.own(OpenApiConfigSource.FILTER));

  private static OASFilter own(String className) {
    if (className.isEmpty()) {
      return new OASFilter() {};
    }
    try {
      return Class.forName(className).asSubclass(OASFilter.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "The class " + className + ", named by mp.openapi.filter, cannot be created.", e);
    }
  }

  @Override
  public void filterOpenAPI(OpenAPI api) {
    List<ApiDescriber> descriptions =
        OpenApiConfigSource.find().map(OpenApiConfigSource::descriptions).orElse(List.of());
    if (!descriptions.isEmpty()) {
      ModelDocument document = new ModelDocument(api, own, OpenApiConfigSource.scanned());
      descriptions.forEach(description -> description.addTo(document));
      document.filterNewPaths();
      dropEndpointList(api);
    }
    own.filterOpenAPI(api);
  }

  /** Payara 6 writes its own list of the scanned paths, in a field that OpenAPI does not allow. */
  private static void dropEndpointList(OpenAPI api) {
    try {
      api.getClass().getMethod("setEndpoints", Map.class).invoke(api, new TreeMap<>());
    } catch (ReflectiveOperationException e) {
      ErrorLog.LOGGER.fine(() -> "This server's OpenAPI model has no list of endpoints: " + e);
    }
  }

  @Override
  public PathItem filterPathItem(PathItem item) {
    return own.filterPathItem(item);
  }

  @Override
  public Operation filterOperation(Operation operation) {
    return own.filterOperation(operation);
  }

  @Override
  public Parameter filterParameter(Parameter parameter) {
    return own.filterParameter(parameter);
  }

  @Override
  public Header filterHeader(Header header) {
    return own.filterHeader(header);
  }

  @Override
  public RequestBody filterRequestBody(RequestBody body) {
    return own.filterRequestBody(body);
  }

  @Override
  public APIResponse filterAPIResponse(APIResponse response) {
    return own.filterAPIResponse(response);
  }

  @Override
  public Schema filterSchema(Schema schema) {
    return own.filterSchema(schema);
  }

  @Override
  public SecurityScheme filterSecurityScheme(SecurityScheme scheme) {
    return own.filterSecurityScheme(scheme);
  }

  @Override
  public Server filterServer(Server server) {
    return own.filterServer(server);
  }

  @Override
  public Tag filterTag(Tag tag) {
    return own.filterTag(tag);
  }

  @Override
  public Link filterLink(Link link) {
    return own.filterLink(link);
  }

  @Override
  public Callback filterCallback(Callback callback) {
    return own.filterCallback(callback);
  }
}
