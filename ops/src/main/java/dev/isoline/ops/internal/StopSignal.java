package dev.isoline.ops.internal;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop, so that a command closes what it opened in its
 * own order and exits with its own code. A second signal ends the process at once.
 */
public final class StopSignal implements AutoCloseable {
  private static final int EXIT_INTERRUPTED = 130;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final Map<String, Object> earlierHandlers = new HashMap<>();

  /** Listens until closed. */
  public StopSignal() {
    for (String name : List.of("INT", "TERM")) {
      try {
        Object handler =
            Proxy.newProxyInstance(
                StopSignal.class.getClassLoader(),
                new Class<?>[] {handlerType()},
                (proxy, method, arguments) -> {
                  onSignal();
                  return null;
                });
        earlierHandlers.put(name, handle(name, handler));
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("this Java cannot catch SIG" + name, e);
      }
    }
  }

  public boolean requested() {
    return requested.getCount() == 0;
  }

  /** Waits this long at most, and tells whether to stop. An interrupt also asks for that. */
  public boolean await(Duration longest) {
    try {
      return requested.await(longest.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      // The flag stays clear, or closing would be cut short.
      requested.countDown();
      return true;
    }
  }

  @Override
  public void close() {
    try {
      for (Map.Entry<String, Object> earlier : earlierHandlers.entrySet()) {
        handle(earlier.getKey(), earlier.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void onSignal() {
    if (requested()) {
      System.exit(EXIT_INTERRUPTED);
    }
    requested.countDown();
  }

  /** By reflection, because javac's warning about this supported class cannot be suppressed. */
  private static Object handle(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    return signal
        .getMethod("handle", signal, handlerType())
        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }

  private static Class<?> handlerType() throws ClassNotFoundException {
    return Class.forName("sun.misc.SignalHandler");
  }
}
