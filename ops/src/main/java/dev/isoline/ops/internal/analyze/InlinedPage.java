package dev.isoline.ops.internal.analyze;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Puts the ward page's own scripts and styles into a file that needs no other. Each module becomes
 * a {@code data:} address in an import map, so the ward's code runs unchanged and with no build
 * step.
 */
final class InlinedPage {
  private static final String PAGE = "/dev/isoline/ward/page";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Pattern IMPORT = Pattern.compile("(?m)^(import [^;]*? from \")([^\"]+)\";");
  private static final Map<Boolean, String> HEADS = new ConcurrentHashMap<>();

  private InlinedPage() {}

  static String styles() {
    return "<style>"
        + resource(PAGE + "/css/base.css")
        + resource(PAGE + "/css/figures.css")
        + resource(PAGE + "/css/file-report.css")
        + "</style>\n";
  }

  /** The tags that draw a report. The charts are most of the size, and a strip has no trend. */
  static String scripts(boolean withTrend) {
    return HEADS.computeIfAbsent(withTrend, InlinedPage::build);
  }

  private static String build(boolean withTrend) {
    List<String> entries =
        withTrend
            ? List.of("/js/file-report/figures.js", "/js/file-report/trend.js")
            : List.of("/js/file-report/figures.js");
    ObjectNode map = JsonNodeFactory.instance.objectNode();
    ObjectNode modules = map.putObject("imports");
    entries.forEach(entry -> add(entry, modules));
    return (withTrend ? "<style>" + resource(UPLOT + "uPlot.min.css") + "</style>\n" : "")
        + "<script type=\"importmap\">"
        + map
        + "</script>\n<script type=\"module\">"
        + entries.stream()
            .map(entry -> "import \"ward" + entry + "\";")
            .collect(Collectors.joining())
        + "</script>\n";
  }

  private static void add(String path, ObjectNode modules) {
    if (modules.has("ward" + path)) {
      return;
    }
    modules.putNull("ward" + path);
    String source =
        path.startsWith("/vendor/")
            ? resource(UPLOT + "uPlot.iife.min.js") + ";export default uPlot;"
            : resource(PAGE + path);
    String linked =
        IMPORT
            .matcher(source)
            .replaceAll(
                line -> {
                  String imported = URI.create(path).resolve(line.group(2)).getPath();
                  add(imported, modules);
                  return Matcher.quoteReplacement(line.group(1) + "ward" + imported + "\";");
                });
    modules.put(
        "ward" + path,
        "data:text/javascript;base64,"
            + Base64.getEncoder().encodeToString(linked.getBytes(UTF_8)));
  }

  private static String resource(String name) {
    try (InputStream in = InlinedPage.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
