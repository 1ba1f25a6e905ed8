package dev.isoline.ward.internal.notify;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Bounds a whole exchange with a receiver: the name's look-up, connecting, writing and reading. */
final class Deadline {
  private Deadline() {}

  /**
   * The exchange is interrupted when it overruns. The caller closes a socket that it is blocked on.
   */
  static <T> T within(Duration time, Callable<T> exchange)
      throws IOException, InterruptedException {
    var task = new FutureTask<>(exchange);
    var thread = new Thread(task, Thread.currentThread().getName() + "-exchange");
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new SocketTimeoutException("the exchange timed out");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException(e.getCause());
    } finally {
      task.cancel(true);
    }
  }
}
