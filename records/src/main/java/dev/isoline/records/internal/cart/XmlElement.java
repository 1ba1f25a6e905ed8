package dev.isoline.records.internal.cart;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.TextFile;
import dev.isoline.records.text.Texts;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of an XML file, by local names. The parser starts at the root element, so it never
 * sees a document type, and no entity can be declared or fetched.
 */
final class XmlElement {
  private static final int MAX_ELEMENTS = 200_000;
  private static final int MAX_DEPTH = 100;
  private static final Pattern COMMENT_OR_ROOT =
      Pattern.compile("<!--|<(?:[\\w.-]{1,40}:)?([A-Za-z][\\w.-]{0,60})");

  private final Path file;
  private final String name;
  private final Map<String, String> attributes = new HashMap<>(0);
  private final List<XmlElement> children = new ArrayList<>(0);
  private final StringBuilder text = new StringBuilder(0);

  private XmlElement(Path file, String name) {
    this.file = file;
    this.name = name;
  }

  /** Where the root element of this text starts. Group 1 is its name. */
  static Optional<MatchResult> root(String text) {
    Matcher next = COMMENT_OR_ROOT.matcher(text);
    for (int from = 0; from >= 0 && next.find(from); from = text.indexOf("-->", next.end())) {
      if (next.group(1) != null) {
        return Optional.of(next.toMatchResult());
      }
    }
    return Optional.empty();
  }

  /** The encoding goes by the bytes, since an editor changes them and leaves the declaration. */
  static XmlElement read(Path file) {
    String text = TextFile.of(file).read(CartEcg.MAX_FILE_BYTES);
    int start = root(text).map(MatchResult::start).orElse(text.length());
    try {
      var reader = new StringReader(text);
      reader.skip(start);
      XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
      factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
      return parse(file, factory.createXMLStreamReader(reader));
    } catch (XMLStreamException | IOException e) {
      // The parser's own message may quote the patient's data.
      throw new BadInputException(file, "is cut short or damaged: its XML is not well-formed");
    }
  }

  private static XmlElement parse(Path file, XMLStreamReader xml) throws XMLStreamException {
    Deque<XmlElement> open = new ArrayDeque<>(List.of(new XmlElement(file, "")));
    for (int parts = 0; ; ) {
      int event = xml.next();
      if (event == XMLStreamReader.START_ELEMENT) {
        parts += 1 + xml.getAttributeCount();
        if (parts > MAX_ELEMENTS || open.size() > MAX_DEPTH) {
          throw new BadInputException(
              file,
              "has over "
                  + MAX_ELEMENTS
                  + " XML elements and attributes, or "
                  + MAX_DEPTH
                  + " levels");
        }
        var element = new XmlElement(file, xml.getLocalName());
        for (int i = 0; i < xml.getAttributeCount(); i++) {
          element.attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        open.element().children.add(element);
        open.push(element);
      } else if (event == XMLStreamReader.END_ELEMENT) {
        XmlElement closed = open.pop();
        if (open.size() == 1) {
          return closed;
        }
      } else if (event == XMLStreamReader.CHARACTERS || event == XMLStreamReader.CDATA) {
        open.element()
            .text
            .append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
  }

  /** The elements of this name at any depth, in order, but not those inside one of them. */
  List<XmlElement> all(String wanted) {
    List<XmlElement> found = new ArrayList<>();
    collect(wanted, found);
    return found;
  }

  /** The first such element at any depth, or else an empty one. */
  XmlElement first(String wanted) {
    return all(wanted).stream().findFirst().orElseGet(() -> new XmlElement(file, ""));
  }

  List<XmlElement> children(String wanted) {
    return children.stream().filter(child -> child.name.equals(wanted)).toList();
  }

  /** The first such element directly inside this one, or else an empty one. */
  XmlElement child(String wanted) {
    return children(wanted).stream().findFirst().orElseGet(() -> new XmlElement(file, ""));
  }

  /** Empty if there is none. */
  String attribute(String wanted) {
    return attributes.getOrDefault(wanted, "").strip();
  }

  String text() {
    return text.toString().strip();
  }

  /** NaN if the text is no number. */
  double number() {
    return Texts.number(text());
  }

  CartBytes base64() {
    try {
      return new CartBytes(file, Base64.getMimeDecoder().decode(text()));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file, "is damaged: its samples are not in Base64");
    }
  }

  /** The text as whole numbers between spaces. */
  int[] integers() {
    var words = new StringTokenizer(text());
    int[] values = new int[CartEcg.checkedLength(file, words.countTokens())];
    try {
      Arrays.setAll(values, i -> Integer.parseInt(words.nextToken()));
    } catch (NumberFormatException e) {
      throw new BadInputException(file, "is damaged: a sample is no whole number");
    }
    return values;
  }

  private void collect(String wanted, List<XmlElement> found) {
    for (XmlElement child : children) {
      if (child.name.equals(wanted)) {
        found.add(child);
      } else {
        child.collect(wanted, found);
      }
    }
  }
}
