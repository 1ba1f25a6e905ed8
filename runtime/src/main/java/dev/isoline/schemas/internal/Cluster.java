package dev.isoline.schemas.internal;

/** The 0.1.0 name of {@link dev.isoline.runtime.kafka.Cluster}. */
public record Cluster(dev.isoline.runtime.kafka.Cluster current) {

  public Cluster(Settings settings) {
    this(new dev.isoline.runtime.kafka.Cluster(settings.current()));
  }

  public static Cluster inMemory() {
    return new Cluster(dev.isoline.runtime.kafka.Cluster.inMemory());
  }
}
