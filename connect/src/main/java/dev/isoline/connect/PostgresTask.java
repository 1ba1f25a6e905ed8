package dev.isoline.connect;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import dev.isoline.schemas.topic.Topic;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** Writes each batch in one transaction, before Connect may commit its offsets. */
@SuppressWarnings("NullAway.Init") // Connect calls start() first
public final class PostgresTask extends SinkTask {
  /** Of the tables' layout. */
  static final String VERSION = "1";

  static final ConfigDef SETTINGS =
      new ConfigDef()
          .define(
              "connection.url",
              ConfigDef.Type.STRING,
              ConfigDef.Importance.HIGH,
              "The database's JDBC URL.")
          .define("connection.user", ConfigDef.Type.STRING, ConfigDef.Importance.HIGH, "Its user.")
          .define(
              "connection.password",
              ConfigDef.Type.PASSWORD,
              "",
              ConfigDef.Importance.HIGH,
              "That user's password.");

  /** SQL states of a lost connection, a deadlock, a full server and one that is shutting down. */
  private static final Pattern PASSING = Pattern.compile("(08|40|53|57).*");

  private static final long PAUSE_MILLIS = 5000;

  private AbstractConfig settings;
  private Cluster cluster;
  private @Nullable Connection connection;

  @Override
  public String version() {
    return VERSION;
  }

  @Override
  public void start(Map<String, String> given) {
    settings = new AbstractConfig(SETTINGS, given, false);
    cluster = new Cluster(Settings.of(Settings.of(given).withPrefix("isoline.")));
  }

  @Override
  public void put(Collection<SinkRecord> records) {
    try {
      Connection database = connect();
      for (SinkRecord record : records) {
        Optional<TableRow> row = row(record);
        if (row.isPresent()) {
          write(database, row.get());
        }
      }
      database.commit();
    } catch (SQLException | RegistryUnavailableException e) {
      stop();
      if (e instanceof SQLException fault && !PASSING.matcher("" + fault.getSQLState()).matches()) {
        throw new ConnectException(e);
      }
      context.timeout(PAUSE_MILLIS);
      throw new RetriableException(e);
    }
  }

  @Override
  public void stop() {
    Connection open = connection;
    connection = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (SQLException alreadyLost) {
      // The server rolls back what a lost connection had not committed.
    }
  }

  private Optional<TableRow> row(SinkRecord record) {
    byte[] value = (byte[]) record.value();
    if (value == null || BedIds.CANARY.equals(record.key())) {
      return Optional.empty();
    }
    if (record.topic().equals(cluster.name(Topic.INTERVALS))) {
      return Optional.of(TableRow.of(cluster.decode(Topic.INTERVALS, value), record.timestamp()));
    }
    if (record.topic().equals(cluster.name(Topic.ALERTS))) {
      return Optional.of(TableRow.of(cluster.decode(Topic.ALERTS, value)));
    }
    if (record.topic().equals(cluster.name(Topic.STAYS))) {
      return Optional.of(cluster.decode(Topic.STAYS, value))
          .filter(StayState::getAdmitted)
          .map(TableRow::of);
    }
    throw new ConnectException(
        "no table is for " + record.topic() + "; check isoline.topic.prefix");
  }

  private Connection connect() throws SQLException {
    if (connection == null) {
      var login = new Properties();
      login.putAll(
          Map.of(
              "user",
              settings.getString("connection.user"),
              "password",
              settings.getPassword("connection.password").value(),
              "socketTimeout",
              "120"));
      connection = DriverManager.getConnection(settings.getString("connection.url"), login);
      connection.setAutoCommit(false);
    }
    return connection;
  }

  private static void write(Connection database, TableRow row) throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(row.upsert())) {
      int index = 0;
      for (Object value : row.values()) {
        statement.setObject(++index, value);
      }
      statement.executeUpdate();
    }
  }
}
