package dev.isoline.lab.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * The scores of a set of records.
 *
 * @param conditions what was measured and how, a phrase each
 */
public record Evaluation(List<String> conditions, List<RecordResult> results) {

  private static final int JSON_FORMAT = 1;

  public String toTable() {
    StringBuilder text = new StringBuilder(String.join("; ", conditions)).append('\n');
    for (Figures table : Figures.of(results)) {
      text.append('\n').append(table.title()).append('\n');
      text.append(line("", table.columns()));
      table
          .rows()
          .forEach(
              (name, cells) ->
                  text.append(line(name, cells.stream().map(Figures::format).toList())));
    }
    return text.toString();
  }

  /** The figures of all records together, then of each alone. A missing figure is null. */
  public String toJson() {
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("format", JSON_FORMAT);
    conditions.forEach(root.putArray("conditions")::add);
    fill(root.putObject("all"), results);
    ObjectNode records = root.putObject("records");
    results.forEach(result -> fill(records.putObject(result.name()), List.of(result)));
    return root.toPrettyString() + "\n";
  }

  /** One page that needs no other file. */
  public String toHtml() {
    return HtmlReport.of(conditions, results);
  }

  private static String line(String name, List<String> cells) {
    StringBuilder line = new StringBuilder("  %-20s".formatted(name));
    cells.forEach(cell -> line.append("%11s".formatted(cell)));
    return line.append('\n').toString();
  }

  private static void fill(ObjectNode scores, List<RecordResult> results) {
    for (Figures table : Figures.of(results)) {
      ObjectNode group = scores.withObjectProperty(table.group());
      table.rows().forEach((name, cells) -> fill(group.putObject(name), table.columns(), cells));
    }
  }

  private static void fill(ObjectNode row, List<String> columns, List<Number> cells) {
    for (int i = 0; i < cells.size(); i++) {
      if (cells.get(i) instanceof Double value) {
        row.put(columns.get(i), value.isNaN() ? null : value);
      } else {
        row.put(columns.get(i), cells.get(i).longValue());
      }
    }
  }
}
