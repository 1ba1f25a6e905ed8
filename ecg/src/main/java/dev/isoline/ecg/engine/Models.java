package dev.isoline.ecg.engine;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The trained models: those shipped in the jar, unless others are given in their place. */
public final class Models {

  public static final Models SHIPPED = new Models(Map.of());

  private final Map<String, byte[]> replacements;
  private final Map<String, Object> parsed = new ConcurrentHashMap<>();

  /** Takes the contents of model files by name, such as {@code auto.model}. */
  public Models(Map<String, byte[]> replacements) {
    this.replacements = Map.copyOf(replacements);
  }

  /** The named model, parsed once. */
  public <T> T get(String fileName, Class<T> type, Function<byte[], T> parser) {
    return type.cast(parsed.computeIfAbsent(fileName, name -> parse(name, parser)));
  }

  private <T> T parse(String fileName, Function<byte[], T> parser) {
    try {
      return parser.apply(contents(fileName));
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("the model " + fileName + " is cut short", e);
    }
  }

  private byte[] contents(String fileName) {
    byte[] replacement = replacements.get(fileName);
    if (replacement != null) {
      return replacement;
    }
    try (InputStream in = Models.class.getResourceAsStream("/dev/isoline/ecg/models/" + fileName)) {
      if (in == null) {
        throw new IllegalStateException("the model " + fileName + " is not in the jar");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
