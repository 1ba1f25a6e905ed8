package dev.isoline.runtime;

/** A long-running part of Isoline that {@code run} and {@code demo} start. */
public interface Service extends AutoCloseable {

  /** Starts the service's own threads and returns; it need not be ready yet. */
  void start();

  /** False once it has failed in a way that only a restart mends. A broker outage is not that. */
  boolean live();

  /** Whether it has caught up and is doing its work. */
  boolean ready();

  /** Finishes the work under way and stops. Safe to call twice, and when {@link #start} failed. */
  @Override
  void close();
}
