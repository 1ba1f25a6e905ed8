package dev.isoline.ops.internal;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;

/**
 * Gathers settings from a file, then the environment, then flags; the later wins. A key that
 * nothing declares is refused, since a misspelt one would silently leave the default in force.
 */
public final class SettingSources {
  private static final String ENVIRONMENT_PREFIX = "ISOLINE_";
  private static final String FILE_VARIABLE = "ISOLINE_CONFIG";
  private static final Set<String> OTHER_VARIABLES =
      Set.of(FILE_VARIABLE, "ISOLINE_DATA", "ISOLINE_LOG");
  private static final String KAFKA = "kafka.";
  private static final int LONGEST_FILE_BYTES = 1 << 20;
  private static final int MOST_TYPING_ERRORS = 3;

  private final List<Setting> declared;

  public SettingSources(List<Setting> declared) {
    this.declared = declared;
  }

  public Settings read(
      @Nullable Path file, Map<String, String> environment, Map<String, String> flags) {
    Map<String, String> values = new HashMap<>();
    String named = environment.getOrDefault(FILE_VARIABLE, "");
    if (file != null || !named.isEmpty()) {
      Path path = file != null ? file : Path.of(named);
      fromFile(path).forEach((key, value) -> values.put(known(key, "in " + path), value));
    }
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.startsWith(ENVIRONMENT_PREFIX) && !OTHER_VARIABLES.contains(name)) {
                values.put(
                    known(keyOf(name), "in the environment", SettingSources::variable), value);
              }
            });
    flags.forEach((key, value) -> values.put(known(key, "on the command line"), value));
    return Settings.of(values);
  }

  /** The environment variable that sets a key. */
  public static String variable(String key) {
    return ENVIRONMENT_PREFIX + key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
  }

  /** Within a family, as in Confluent's images, two underscores are one and three are a dash. */
  private String keyOf(String variable) {
    return declared.stream()
        .map(Setting::key)
        .filter(key -> variable(key).equals(variable))
        .findAny()
        .orElseGet(
            () ->
                variable
                    .substring(ENVIRONMENT_PREFIX.length())
                    .toLowerCase(Locale.ROOT)
                    .replace("___", "-")
                    .replace('_', '.')
                    .replace("..", "_"));
  }

  private String known(String key, String where) {
    return known(key, where, UnaryOperator.identity());
  }

  private String known(String key, String where, UnaryOperator<String> spelling) {
    boolean isKnown =
        key.startsWith(KAFKA)
            ? kafkaKeys().contains(key) || key.startsWith(KAFKA + "config.providers")
            : declared.stream().anyMatch(setting -> setting.covers(key));
    if (isKnown) {
      return key;
    }
    Set<String> candidates = kafkaKeys();
    declared.forEach(setting -> candidates.add(setting.key()));
    String hint =
        candidates.stream()
            .filter(
                other -> other.equals(KAFKA + key) || distance(key, other) <= MOST_TYPING_ERRORS)
            .min(Comparator.comparingInt(other -> distance(key, other)))
            .map(other -> "; did you mean " + spelling.apply(other) + "?")
            .orElse("");
    String shown = key.length() > 80 ? key.substring(0, 80) + "..." : key;
    throw new SettingException("unknown setting " + spelling.apply(shown) + " " + where + hint);
  }

  private static Set<String> kafkaKeys() {
    Set<String> keys = new TreeSet<>();
    List.of(
            ProducerConfig.configNames(),
            ConsumerConfig.configNames(),
            AdminClientConfig.configNames())
        .forEach(names -> names.forEach(name -> keys.add(KAFKA + name)));
    return keys;
  }

  private static Map<String, String> fromFile(Path file) {
    var properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LONGEST_FILE_BYTES + 1);
      if (bytes.length > LONGEST_FILE_BYTES) {
        throw new IOException("it is over 1 MiB");
      }
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      properties.load(new StringReader(text.replaceFirst("^\\x{FEFF}", "")));
    } catch (CharacterCodingException e) {
      throw new SettingException("settings file " + file + " is not UTF-8 text");
    } catch (IOException | IllegalArgumentException e) {
      String reason = ExitStatus.oneLine(e).replace(file + ": ", "");
      throw new SettingException("settings file " + file + ": " + reason);
    }
    Map<String, String> values = new TreeMap<>();
    properties.forEach((key, value) -> values.put((String) key, (String) value));
    return values;
  }

  /** Levenshtein's distance. */
  private static int distance(String a, String b) {
    if (Math.abs(a.length() - b.length()) > KAFKA.length()) {
      return Integer.MAX_VALUE;
    }
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, column -> column);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
