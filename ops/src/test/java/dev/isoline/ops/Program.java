package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.ops.internal.JavaProcess;
import dev.isoline.runtime.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real process whose output can be waited for. Closing kills it. */
public final class Program implements AutoCloseable {
  public static final Path CHECKOUT = Path.of(System.getProperty("isoline.root"));

  /** For the many short-lived JVMs of these tests. */
  public static final List<String> LIGHT_JVM =
      List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx512m");

  public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience.seconds", 180));

  private final Path out;
  private final Path err;
  private final Process process;

  public Program(ProcessBuilder builder) {
    try {
      out = Files.createTempFile("isoline-test-", ".out");
      err = Files.createTempFile("isoline-test-", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a command of Isoline with these settings as its last flags. */
  public static Program isoline(Settings settings, String... arguments) {
    List<String> all =
        Stream.concat(Stream.of(arguments), TestCluster.flags(settings).stream()).toList();
    return new Program(JavaProcess.of(LIGHT_JVM, Isoline.class, all));
  }

  /** Runs a program to its end. */
  public static Outcome run(ProcessBuilder builder) {
    try (var program = new Program(builder)) {
      return program.awaitExit();
    }
  }

  /** Whether this command exists here and succeeds. */
  public static boolean succeeds(String... command) {
    try {
      return run(new ProcessBuilder(command)).exitCode() == 0;
    } catch (UncheckedIOException notInstalled) {
      return false;
    }
  }

  /** Waits for a match on either stream, and returns its last group. */
  public String awaitOutput(String regex) {
    Pattern pattern = Pattern.compile(regex);
    await().atMost(PATIENCE).until(() -> !process.isAlive() || pattern.matcher(output()).find());
    Matcher match = pattern.matcher(output());
    assertThat(match.find()).as("'%s' in:%n%s", regex, output()).isTrue();
    return match.group(match.groupCount());
  }

  public Outcome awaitExit() {
    try {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("an end after:%n%s", output())
          .isTrue();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return new Outcome(process.exitValue(), read(out), read(err));
  }

  /** Sends SIGTERM and waits. */
  public Outcome stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends a signal such as {@code STOP} or {@code CONT}. */
  public void signal(String name) {
    assertThat(succeeds("sh", "-c", "kill -" + name + " " + process.pid())).isTrue();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String output() {
    return read(out) + read(err);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    try {
      Files.deleteIfExists(out);
      Files.deleteIfExists(err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
