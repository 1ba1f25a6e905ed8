package dev.isoline.ops.internal.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ops.internal.Closer;
import dev.isoline.ops.internal.JavaProcess;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.TopologyService;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/**
 * The topology under test in a JVM of its own, so that its heap and CPU time are its alone. The
 * parent sends one request a line, and the child ends when its standard input closes.
 */
public final class Worker implements AutoCloseable {

  private static final String TOPOLOGY = "topology";
  private static final String STOP = "stop";
  private static final String HEAP = "heap";
  private static final String CHANGELOG = "changelog";
  private static final String PASS_THROUGH = "pass-through ";
  private static final String ANSWER = "answer ";

  private final Process process;
  private final PrintWriter requests;

  Worker(Settings settings, List<String> jvmOptions) {
    List<String> arguments = settings.asMap().entrySet().stream().map(String::valueOf).toList();
    try {
      process =
          JavaProcess.of(jvmOptions, Worker.class, arguments)
              .redirectError(Redirect.INHERIT)
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    requests = new PrintWriter(process.outputWriter(UTF_8), true);
  }

  /** Returns when the topology is ready. */
  void startTopology() {
    ask(TOPOLOGY);
  }

  /** Stops what was running, and passes all the samples through as a new group. */
  void startPassThrough(String group) {
    ask(PASS_THROUGH + group);
  }

  /** Stops what was running. The JVM stays, with the code that it has compiled. */
  void stop() {
    ask(STOP);
  }

  /** What is left after a full collection. */
  long heapBytes() {
    return ask(HEAP);
  }

  /** As sent: the broker's disk shows only what compaction has left. */
  long changelogBytes() {
    return ask(CHANGELOG);
  }

  Process process() {
    return process;
  }

  @Override
  public void close() {
    requests.close();
    try {
      if (!process.waitFor(1, TimeUnit.MINUTES)) {
        process.destroyForcibly().waitFor();
      }
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
    }
  }

  private long ask(String request) {
    requests.println(request);
    return process
        .inputReader(UTF_8)
        .lines()
        .filter(line -> line.startsWith(ANSWER))
        .mapToLong(line -> Long.parseLong(line.substring(ANSWER.length())))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("the topology's process has ended"));
  }

  /** The child. Its arguments are settings, as {@code key=value}. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, JMException {
    Map<String, String> given =
        Arrays.stream(arguments)
            .map(argument -> argument.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    var cluster = new Cluster(Settings.of(given));
    var in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (var running = new Closer()) {
      for (String request = in.readLine(); request != null; request = in.readLine()) {
        System.out.println(ANSWER + serve(request, cluster, running));
      }
    }
    System.exit(0);
  }

  private static long serve(String request, Cluster cluster, Closer running)
      throws InterruptedException, JMException {
    if (request.equals(CHANGELOG)) {
      return sentToChangelogs();
    }
    if (request.equals(HEAP)) {
      System.gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
    running.close();
    if (request.equals(TOPOLOGY)) {
      var meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      var topology = running.add(new TopologyService(cluster, cluster.settings(), meters));
      topology.start();
      while (!topology.ready()) {
        if (!topology.live()) {
          throw new IllegalStateException("the topology has failed");
        }
        Thread.sleep(100);
      }
    } else if (request.startsWith(PASS_THROUGH)) {
      String group = request.substring(PASS_THROUGH.length());
      running.add(PassThrough.start(cluster, cluster.settings(), group));
    }
    return 0;
  }

  private static long sentToChangelogs() throws JMException {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    var topics = new ObjectName("kafka.producer:type=producer-topic-metrics,topic=*-changelog,*");
    long bytes = 0;
    for (ObjectName topic : beans.queryNames(topics, null)) {
      bytes += ((Number) beans.getAttribute(topic, "byte-total")).longValue();
    }
    return bytes;
  }
}
