package dev.isoline.connect;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.sink.SinkConnector;

/** The connector. {@code deploy/sql/sink.properties} shows its settings. */
public final class PostgresSink extends SinkConnector {
  private Map<String, String> settings = Map.of();

  @Override
  public String version() {
    return PostgresTask.VERSION;
  }

  @Override
  public ConfigDef config() {
    return PostgresTask.SETTINGS;
  }

  @Override
  public void start(Map<String, String> given) {
    settings = given;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return PostgresTask.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int tasks) {
    return Collections.nCopies(tasks, settings);
  }

  @Override
  public void stop() {}
}
