package dev.isoline.runtime.parameters;

import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.ModelRecord;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The shipped models, and those on {@code ecg.models}, which is read when one is first needed. An
 * id is made from the file's contents, so a model cannot change under a set that names it.
 */
public final class PublishedModels {
  private static final Logger LOG = LoggerFactory.getLogger(PublishedModels.class);

  private final Map<String, byte[]> files = new ConcurrentHashMap<>();
  private final Cluster cluster;
  private final Models models = new Models(this::file);

  public PublishedModels(Cluster cluster) {
    this.cluster = cluster;
  }

  public static long idOf(byte[] file) {
    try {
      long hash = ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(file)).getLong();
      return 1 + Math.floorMod(hash, (long) AutoParameters.MODEL.max());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  public Models models() {
    return models;
  }

  /** A model file by name, or an {@link IllegalArgumentException} if nobody has published it. */
  public byte[] file(String name) {
    if (!AutoModel.isTuned(name)) {
      return Models.shipped(name);
    }
    if (!files.containsKey(name)) {
      try (var follower = new Follower(cluster, "models")) {
        follower.follow(Topic.MODELS, Start.BEGINNING, record -> accept(record, name)).readToEnd();
      }
    }
    byte[] file = files.get(name);
    if (file == null) {
      throw new IllegalArgumentException("the model " + name + " is not on " + Topic.MODELS);
    }
    return file;
  }

  private void accept(Received<ModelRecord> record, String wanted) {
    if (!AutoModel.fileName(record.value().getId()).equals(wanted)) {
      return;
    }
    ByteBuffer bytes = record.value().getFile().duplicate();
    byte[] file = new byte[bytes.remaining()];
    bytes.get(file);
    if (idOf(file) == record.value().getId()) {
      files.put(wanted, file);
    } else {
      LOG.warn("Skipped the model at offset {}: its id is not that of its file", record.offset());
    }
  }
}
