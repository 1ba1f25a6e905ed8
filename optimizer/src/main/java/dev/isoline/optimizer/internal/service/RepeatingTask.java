package dev.isoline.optimizer.internal.service;

import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a piece of work on a thread of its own, and tries again later when it fails. */
public final class RepeatingTask implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(RepeatingTask.class);
  private static final Duration PAUSE = Duration.ofMillis(200);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration LONGEST_RETRY = Duration.ofMinutes(1);
  private static final Duration CLOSING_TIME = Duration.ofSeconds(15);

  private final Thread thread;
  private volatile boolean closed;

  /** The work is done only while the topics have been read to their end. */
  public RepeatingTask(String name, OptimizerTopics topics, Runnable work) {
    thread = new Thread(() -> repeat(topics, work), "optimizer-" + name);
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  public boolean live() {
    return closed || thread.getState() != Thread.State.TERMINATED;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(CLOSING_TIME.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(OptimizerTopics topics, Runnable work) {
    long retryMillis = 0;
    while (!closed) {
      try {
        Thread.sleep(PAUSE.toMillis() + retryMillis);
        if (topics.ready()) {
          work.run();
          retryMillis = 0;
        }
      } catch (InterruptedException closing) {
        return;
      } catch (RuntimeException e) {
        if (!closed) {
          LOG.warn("{} failed and will try again: {}", thread.getName(), e.toString());
        }
        retryMillis =
            Math.min(LONGEST_RETRY.toMillis(), Math.max(FIRST_RETRY.toMillis(), 2 * retryMillis));
      }
    }
  }
}
