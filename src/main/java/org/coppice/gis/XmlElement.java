package org.coppice.gis;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.coppice.storage.InputFile;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of an XML document, whose names are compared without their prefixes. */
public record XmlElement(Element element) {
  private static final int DEEPEST = 200;

  /** A document's root. One with a DOCTYPE is refused, since that may name other files. */
  public static XmlElement parse(String label, String text) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", String.valueOf(DEEPEST));
      DocumentBuilder builder = factory.newDocumentBuilder();
      // The standard handler prints each fault as well.
      builder.setErrorHandler(new DefaultHandler());
      return new XmlElement(
          builder.parse(new InputSource(new StringReader(text.strip()))).getDocumentElement());
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw InputFile.damaged(label, e);
    }
  }

  public String name() {
    return element.getTagName().substring(element.getTagName().indexOf(':') + 1);
  }

  /** An attribute; empty if there is none. */
  public String attribute(String name) {
    return element.getAttribute(name);
  }

  public String text() {
    return element.getTextContent().strip();
  }

  /** The text of the first child of this name; empty if there is none. */
  public String text(String name) {
    return children().stream()
        .filter(child -> child.name().equals(name))
        .findFirst()
        .map(XmlElement::text)
        .orElse("");
  }

  public List<XmlElement> children() {
    List<XmlElement> children = new ArrayList<>();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(new XmlElement(child));
      }
    }
    return children;
  }

  /** The outermost elements of this name, at any depth inside this one. */
  public List<XmlElement> all(String name) {
    List<XmlElement> all = new ArrayList<>();
    for (XmlElement child : children()) {
      all.addAll(child.name().equals(name) ? List.of(child) : child.all(name));
    }
    return all;
  }
}
