package dev.waypost.internal.servlet;

import dev.waypost.internal.deploy.SecurityConstraintCheck;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Reads the {@code security-constraint}s of a WAR, which the servlet API does not tell. */
final class WebXmlReader {
  private WebXmlReader() {}

  static SecurityConstraintCheck rules(ServletContext context, List<String> roots) {
    List<Element> descriptors = new ArrayList<>();
    try {
      URL main = context.getResource("/WEB-INF/web.xml");
      Element webXml = main == null ? null : parse(main);
      if (webXml != null) {
        descriptors.add(webXml);
      }
      for (URL url :
          Collections.list(context.getClassLoader().getResources("META-INF/web-fragment.xml"))) {
        if (webXml == null
            || !Set.of("true", "1").contains(webXml.getAttribute("metadata-complete"))) {
          Element fragment = parse(url);
          if (webXml == null || isOrdered(fragment, webXml)) {
            descriptors.add(fragment);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Waypost cannot read the descriptors of the WAR.", e);
    }
    return new SecurityConstraintCheck(
        descriptors.stream()
            .flatMap(descriptor -> children(descriptor, "security-constraint"))
            .flatMap(WebXmlReader::rules)
            .toList(),
        roots,
        descriptors.stream()
            .anyMatch(descriptor -> has(descriptor, "deny-uncovered-http-methods")));
  }

  /** An absolute ordering leaves out the fragments that it does not name. */
  private static boolean isOrdered(Element fragment, Element webXml) {
    return children(webXml, "absolute-ordering")
        .allMatch(
            ordering ->
                has(ordering, "others")
                    || !Collections.disjoint(texts(ordering, "name"), texts(fragment, "name")));
  }

  private static Stream<SecurityConstraintCheck.UrlRule> rules(Element constraint) {
    SecurityConstraintCheck.Requirement need =
        new SecurityConstraintCheck.Requirement(
            children(constraint, "auth-constraint")
                .findFirst()
                .map(auth -> texts(auth, "role-name"))
                .orElse(null),
            children(constraint, "user-data-constraint")
                .anyMatch(data -> !texts(data, "transport-guarantee").contains("NONE")));
    return children(constraint, "web-resource-collection")
        .flatMap(
            urls ->
                texts(urls, "url-pattern").stream()
                    .map(
                        pattern ->
                            new SecurityConstraintCheck.UrlRule(
                                pattern,
                                texts(urls, "http-method"),
                                texts(urls, "http-method-omission"),
                                need)));
  }

  /** Old descriptors name a DTD, which is never fetched; nor is anything else. */
  private static Element parse(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    connection.setUseCaches(false); // A cached JAR would stay open after undeployment.
    try (InputStream in = connection.getInputStream()) {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      return factory.newDocumentBuilder().parse(in).getDocumentElement();
    } catch (ParserConfigurationException | SAXException e) {
      throw new IllegalStateException(
          "Waypost cannot read the security constraints of "
              + url
              + ". Make it well-formed XML with no external entity.",
          e);
    }
  }

  private static Stream<Element> children(Element parent, String name) {
    NodeList nodes = parent.getChildNodes();
    return IntStream.range(0, nodes.getLength())
        .mapToObj(nodes::item)
        .filter(node -> node instanceof Element && name.equals(node.getLocalName()))
        .map(Element.class::cast);
  }

  private static boolean has(Element parent, String name) {
    return children(parent, name).findAny().isPresent();
  }

  private static Set<String> texts(Element parent, String name) {
    return children(parent, name)
        .map(child -> child.getTextContent().strip())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
