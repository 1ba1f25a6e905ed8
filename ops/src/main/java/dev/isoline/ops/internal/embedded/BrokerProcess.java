package dev.isoline.ops.internal.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.ops.internal.JavaProcess;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** An {@link EmbeddedBroker} in a JVM of its own. It ends with its parent, however that ends. */
public final class BrokerProcess implements AutoCloseable {
  private static final String READY = "ready";

  private final Process process;
  private final Path log;

  /** Starts the process without waiting, since the nodes of a cluster wait for one another. */
  public BrokerProcess(BrokerConfig config, List<String> jvmOptions) {
    Path directory = config.directory().toAbsolutePath();
    log = directory.resolveSibling(directory.getFileName() + ".log");
    List<String> arguments = config.properties().entrySet().stream().map(String::valueOf).toList();
    try {
      Files.createDirectories(directory);
      process =
          JavaProcess.of(jvmOptions, BrokerProcess.class, arguments)
              .redirectError(Redirect.appendTo(log.toFile()))
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns when the broker takes requests. */
  public BrokerProcess awaitReady() {
    try {
      if (process.inputReader(UTF_8).lines().noneMatch(READY::equals)) {
        List<String> lines = Files.readAllLines(log);
        throw new IllegalStateException(
            lines.isEmpty() ? "the broker's process ended" : lines.get(lines.size() - 1));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** For its CPU time, or to kill it. */
  public Process process() {
    return process;
  }

  @Override
  public void close() {
    try {
      process.getOutputStream().close();
      if (!process.waitFor(30, TimeUnit.SECONDS)) {
        process.destroyForcibly().waitFor();
      }
    } catch (IOException e) {
      process.destroyForcibly();
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
    }
  }

  /** The child: takes {@code key=value} arguments and serves until its standard input closes. */
  public static void main(String[] arguments) throws IOException {
    Map<String, String> properties =
        Arrays.stream(arguments)
            .map(argument -> argument.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    try {
      var broker = new EmbeddedBroker(properties);
      System.out.println(READY);
      System.in.transferTo(OutputStream.nullOutputStream());
      haltIfStillAliveLater();
      broker.close();
    } catch (IllegalStateException e) {
      System.err.println(ExitStatus.oneLine(e));
      System.exit(ExitStatus.FAILED);
    }
    System.exit(0);
  }

  /** A node whose peers have gone waits minutes for them before it stops. */
  private static void haltIfStillAliveLater() {
    CompletableFuture.delayedExecutor(20, TimeUnit.SECONDS)
        .execute(() -> Runtime.getRuntime().halt(ExitStatus.FAILED));
  }
}
