package dev.isoline.runtime.kafka;

import dev.isoline.runtime.settings.SettingException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TimeoutException;

/** An admin connection whose failures are one line that names the brokers and the cause. */
public final class Brokers implements AutoCloseable {
  private final String address;
  private final Admin admin;
  private final int count;

  /** Connects, or throws {@link ClusterException} when no broker answers in time. */
  public Brokers(Cluster cluster) {
    address = cluster.settings().text(Cluster.BOOTSTRAP);
    long patienceMillis =
        Math.min(cluster.settings().duration(Cluster.PATIENCE).toMillis(), Integer.MAX_VALUE);
    admin = connect(cluster);
    try {
      var options = new DescribeClusterOptions().timeoutMs((int) patienceMillis);
      count = await(admin.describeCluster(options).nodes()).size();
    } catch (ClusterException e) {
      close();
      throw e;
    }
  }

  public Admin admin() {
    return admin;
  }

  /** How many brokers were up on connecting. */
  public int count() {
    return count;
  }

  /** How many consumers a group has now. */
  public int members(String group) {
    try {
      var described = await(admin.describeConsumerGroups(List.of(group)).all());
      return described.values().stream().mapToInt(found -> found.members().size()).sum();
    } catch (ClusterException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }

  /** The answer, or a {@link ClusterException} whose cause is Kafka's own exception. */
  public <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ClusterException("interrupted while waiting for Kafka at " + address, e);
    } catch (ExecutionException e) {
      throw explained(e.getCause() == null ? e : e.getCause());
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private Admin connect(Cluster cluster) {
    try {
      return cluster.admin();
    } catch (KafkaException e) {
      Throwable reason = e;
      while (reason.getCause() instanceof KafkaException cause) {
        reason = cause;
      }
      if (reason instanceof ConfigException && says(reason, "resolv")) {
        throw new ClusterException("no Kafka broker at " + address + ": unknown host", null);
      }
      Throwable detail = reason.getCause();
      boolean vague = detail != null && says(reason, "Failed to create");
      throw new SettingException(
          "Kafka settings: " + (vague && detail != null ? detail : reason).getMessage());
    }
  }

  private ClusterException explained(Throwable cause) {
    if (cause instanceof TimeoutException) {
      return new ClusterException("no Kafka broker answers at " + address, cause);
    }
    if (cause instanceof AuthenticationException) {
      return new ClusterException(
          "cannot sign in to Kafka at " + address + ": " + cause.getMessage(), cause);
    }
    return new ClusterException("Kafka at " + address + ": " + cause.getMessage(), cause);
  }

  private static boolean says(Throwable failure, String words) {
    return String.valueOf(failure.getMessage()).contains(words);
  }
}
