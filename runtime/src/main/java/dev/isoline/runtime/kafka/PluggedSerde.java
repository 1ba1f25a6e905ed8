package dev.isoline.runtime.kafka;

import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.SchemaRegistry;
import dev.isoline.schemas.topic.AvroSerde;
import dev.isoline.schemas.topic.UndecodableException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A site's own Avro serializer and deserializer, such as Confluent's, in place of ours. */
final class PluggedSerde {
  private static final Setting SERIALIZER =
      new Setting("serde.serializer", "", "Class of a Kafka serializer to write all values with.");
  private static final Setting DESERIALIZER =
      new Setting("serde.deserializer", "", "Class of a Kafka deserializer to read them with.");
  private static final Setting JARS =
      new Setting("serde.jars", "", "Folder of the jars that hold these classes.");
  private static final String CONFIG_PREFIX = "serde.config.";
  static final List<Setting> SETTINGS =
      List.of(
          SERIALIZER,
          DESERIALIZER,
          JARS,
          new Setting(CONFIG_PREFIX + "*", "", "Passed to both, beside the registry's settings."));

  private final SchemaRegistry registry;
  private final @Nullable Serializer<Object> serializer;
  private final @Nullable Deserializer<Object> deserializer;

  @SuppressWarnings("unchecked") // decode() checks the type of what comes back
  PluggedSerde(Settings settings, SchemaRegistry registry) {
    this.registry = registry;
    Map<String, Object> config =
        new HashMap<>(
            Map.of("specific.avro.reader", "true", "avro.remove.java.properties", "true"));
    for (Setting family : RestRegistry.SETTINGS) {
      settings.optional(family).ifPresent(value -> config.put(family.key(), value));
      settings
          .asMap()
          .forEach(
              (key, value) -> {
                if (family.covers(key)) {
                  config.put(key, value);
                }
              });
    }
    config.putAll(settings.withPrefix(CONFIG_PREFIX));
    Thread thread = Thread.currentThread();
    ClassLoader earlier = thread.getContextClassLoader();
    // Kafka, and the classes themselves, load what their settings name through this loader.
    settings.optional(JARS).ifPresent(folder -> thread.setContextClassLoader(loader(folder)));
    try {
      serializer =
          create(settings, SERIALIZER, Serializer.class, made -> made.configure(config, false));
      deserializer =
          create(settings, DESERIALIZER, Deserializer.class, made -> made.configure(config, false));
    } finally {
      thread.setContextClassLoader(earlier);
    }
  }

  /** Empty when the site has set no serializer. */
  Optional<byte[]> encode(String topic, Object value) {
    try {
      return Optional.ofNullable(serializer).map(plugged -> plugged.serialize(topic, value));
    } catch (RuntimeException e) {
      registry.ping();
      throw e;
    }
  }

  /**
   * Empty when the site has set no deserializer. A failure counts against the record only while the
   * registry answers.
   */
  <V> Optional<V> decode(String topic, Class<V> type, byte @Nullable [] bytes) {
    if (deserializer == null || bytes == null) {
      return Optional.empty();
    }
    try {
      return Optional.ofNullable(type.cast(deserializer.deserialize(topic, bytes)))
          .map(AvroSerde::withDefaults);
    } catch (RuntimeException first) {
      registry.ping();
    }
    try {
      // The registry may have come back between the failure and the ping.
      return Optional.ofNullable(type.cast(deserializer.deserialize(topic, bytes)))
          .map(AvroSerde::withDefaults);
    } catch (RuntimeException e) {
      throw new UndecodableException(DESERIALIZER.key() + " cannot read it: " + e.getMessage());
    }
  }

  private static <T> @Nullable T create(
      Settings settings, Setting setting, Class<T> type, Consumer<T> configure) {
    if (settings.optional(setting).isEmpty()) {
      return null;
    }
    try {
      T made = Utils.newInstance(settings.text(setting), type);
      configure.accept(made);
      return made;
    } catch (ClassNotFoundException | LinkageError | RuntimeException e) {
      throw settings.refusal(setting, "a usable " + type.getSimpleName() + " (" + e + ")");
    }
  }

  private static ClassLoader loader(String folder) {
    List<URL> jars = new ArrayList<>();
    try (var files = Files.newDirectoryStream(Path.of(folder), "*.jar")) {
      for (Path jar : files) {
        jars.add(jar.toUri().toURL());
      }
    } catch (IOException e) {
      throw new SettingException("setting " + JARS.key() + ": cannot list the folder " + folder);
    }
    return new URLClassLoader(jars.toArray(URL[]::new), PluggedSerde.class.getClassLoader());
  }
}
