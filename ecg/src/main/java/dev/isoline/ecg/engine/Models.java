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

  public static final Models SHIPPED = new Models(Models::shipped);

  private final Function<String, byte[]> files;
  private final Map<String, Object> parsed = new ConcurrentHashMap<>();

  /** Takes the contents of model files by name, such as {@code auto.model}. */
  public Models(Map<String, byte[]> replacements) {
    this(name -> replacements.containsKey(name) ? replacements.get(name) : shipped(name));
  }

  /** Asks for every file by name, so that no shipped model is used. */
  public Models(Function<String, byte[]> files) {
    this.files = files;
  }

  /** The named model, parsed once. */
  public <T> T get(String fileName, Class<T> type, Function<byte[], T> parser) {
    return type.cast(parsed.computeIfAbsent(fileName, name -> parse(name, parser)));
  }

  private <T> T parse(String fileName, Function<byte[], T> parser) {
    try {
      return parser.apply(files.apply(fileName));
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("the model " + fileName + " is cut short", e);
    }
  }

  /** The contents of a model file in the jar. */
  public static byte[] shipped(String fileName) {
    try (InputStream in = Models.class.getResourceAsStream("/dev/isoline/ecg/models/" + fileName)) {
      if (in == null) {
        throw new IllegalArgumentException(
            "the model " + fileName + " is not among the shipped ones");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
