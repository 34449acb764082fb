package dev.waypost.internal.authorization;

import dev.waypost.pipeline.Exchange;
import dev.waypost.pipeline.Identity;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.BasicScheme;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/**
 * The WAR's {@code login-config}. Hosts apply it only under a {@code security-constraint}, so for
 * {@code BASIC} we read the header and have the host's realm check the password. The servlet API
 * does not tell the method, and its {@code authenticate} would commit the response.
 *
 * @param basicRealm null unless the method is {@code BASIC}
 * @param hasMechanism whether the WAR chose any; if not, Payara would ask for its default realm
 */
record ServletLogin(@Nullable String basicRealm, boolean hasMechanism) {
  private static final String MECHANISM =
      "jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism";

  static ServletLogin of(Exchange exchange) {
    ServletContext context = exchange.context(ServletContext.class);
    try (InputStream in = context.getResourceAsStream("/WEB-INF/web.xml")) {
      Document webXml = in == null ? null : parse(in);
      String method = webXml == null ? "" : text(webXml, "auth-method");
      if (webXml == null || !method.equalsIgnoreCase("BASIC")) {
        return new ServletLogin(null, !method.isEmpty() || hasMechanismBean());
      }
      String realm = text(webXml, "realm-name").replaceAll("[^ -~]", "?");
      return new ServletLogin(realm.isEmpty() ? "Authentication required" : realm, true);
    } catch (IOException | ParserConfigurationException | SAXException e) {
      throw new IllegalStateException("The login-config of WEB-INF/web.xml cannot be read.", e);
    }
  }

  /** Basic against the host's realm, for one request; null if the WAR does not ask for it. */
  @Nullable AuthenticationScheme basic(Exchange exchange) {
    return basicRealm == null
        ? null
        : BasicScheme.of(basicRealm, (user, password) -> logIn(exchange, user, password));
  }

  private static Optional<Identity> logIn(Exchange exchange, String user, String password) {
    try {
      exchange.context(HttpServletRequest.class).login(user, password);
    } catch (ServletException refused) {
      return Optional.empty();
    }
    return Identity.from(exchange.request().getSecurityContext());
  }

  private static boolean hasMechanismBean() {
    try {
      Class<?> mechanism = Class.forName(MECHANISM);
      // Since Jakarta Security 4, the built-in mechanisms have qualifiers.
      return !CDI.current().getBeanManager().getBeans(mechanism, Any.Literal.INSTANCE).isEmpty();
    } catch (ClassNotFoundException | NoClassDefFoundError | IllegalStateException absent) {
      return false;
    }
  }

  private static Document parse(InputStream in)
      throws IOException, ParserConfigurationException, SAXException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
    factory.setNamespaceAware(true);
    factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
    return factory.newDocumentBuilder().parse(in);
  }

  private static String text(Document document, String element) {
    Node found = document.getElementsByTagNameNS("*", element).item(0);
    return found == null ? "" : found.getTextContent().strip();
  }
}
