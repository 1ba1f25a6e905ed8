package dev.isoline.records.files;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.TextFile;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A parameter set as text: {@code format = 1}, then {@code name = value} lines and {@code #}
 * comments. A name that is left out keeps its default.
 */
public final class ParameterFile {

  private static final String FORMAT = "1";
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_VALUE_LENGTH = 64;
  private static final Pattern LINE = Pattern.compile("([^=:]++)[=:](.*)");

  private ParameterFile() {}

  public static ParameterSet read(Path file) {
    List<String> lines = TextFile.of(file).read(MAX_BYTES).lines().toList();
    ParameterSet set = ParameterSet.defaults();
    Map<String, Integer> lineOfName = new HashMap<>();
    for (int number = 1; number <= lines.size(); number++) {
      String line = tidy(lines.get(number - 1));
      if (line.isEmpty()) {
        continue;
      }
      try {
        Matcher parts = LINE.matcher(line);
        if (!parts.matches()) {
          throw new IllegalArgumentException(Texts.quoted(line) + " is not 'name = value'");
        }
        String name = bare(parts.group(1));
        Integer earlier = lineOfName.put(name, number);
        if (earlier != null) {
          throw new IllegalArgumentException(name + " is already set on line " + earlier);
        }
        set = with(set, name, bare(parts.group(2)));
      } catch (IllegalArgumentException e) {
        throw new BadInputException(file, "line " + number + ": " + e.getMessage());
      }
    }
    if (lineOfName.isEmpty()) {
      throw new BadInputException(file, "has no 'name = value' line");
    }
    return set;
  }

  public static void write(Path file, ParameterSet set) {
    PendingFile pending = new PendingFile(file);
    pending.write(format(set));
    pending.finish();
  }

  /** The text of a file with every value of the set. */
  public static String format(ParameterSet set) {
    StringBuilder text = new StringBuilder("format = " + FORMAT + "\n");
    set.toTexts().forEach((name, value) -> text.append(name + " = " + value + "\n"));
    return text.toString();
  }

  private static ParameterSet with(ParameterSet set, String name, String value) {
    if (name.equals("format")) {
      if (!value.matches("0*" + FORMAT + "([.,]0*)?")) {
        throw new IllegalArgumentException(
            "format " + Texts.quoted(value) + " is not " + FORMAT + ", which this version reads");
      }
      return set;
    }
    Parameter parameter =
        ParameterSet.declared().stream()
            .filter(declared -> declared.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no parameter named '" + Texts.shortened(name, 80) + "'"));
    if (value.matches("[-+]?[1-9]\\d{0,2},\\d{3}")) {
      throw new IllegalArgumentException(
          name
              + " '"
              + value
              + "' could have a decimal comma or thousands; write it with no comma");
    }
    String number = value.matches("[-+]?\\d*,\\d+") ? value.replace(',', '.') : value;
    return set.with(Map.of(parameter.name(), Texts.shortened(number, MAX_VALUE_LENGTH)));
  }

  /** The line without its comment, and with a word processor's characters made plain. */
  private static String tidy(String line) {
    return Normalizer.normalize(line, Normalizer.Form.NFKC)
        .replaceAll("\\p{Cf}", "")
        .replaceAll("[−–]", "-")
        .replaceFirst("#.*", "")
        .strip();
  }

  private static String bare(String word) {
    return word.strip().replaceFirst("^[\"'“‘](.*)[\"'”’]$", "$1").toLowerCase(Locale.ROOT);
  }
}
