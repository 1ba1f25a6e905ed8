package dev.isoline.ops.internal.command;

import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error. Where that is no terminal, it is a line every ten seconds. */
final class FileProgress implements AutoCloseable {
  private static final int BAR_WIDTH = 80;
  private static final int TERMINAL_MILLIS = 250;
  private static final int LOG_MILLIS = 10_000;

  private final String name;
  private final PrintWriter err;
  private final long quietUntilNanos;

  @SuppressWarnings("SystemConsoleNull") // its replacement, isTerminal, needs Java 22
  private final boolean terminal = System.console() != null;

  private @Nullable ProgressBar bar;
  private boolean onScreen;
  private String shown = "";

  /** A log gets no line during the quiet time, so a short run leaves none. */
  FileProgress(String name, PrintWriter err, Duration quiet) {
    this.name = name;
    this.err = err;
    this.quietUntilNanos = System.nanoTime() + quiet.toNanos();
  }

  /** The bar appears with the first call. */
  void reached(int filesDone, int files) {
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(name)
              .setInitialMax(files)
              .setUnit(" files", 1)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(terminal ? TERMINAL_MILLIS : LOG_MILLIS)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::show, BAR_WIDTH))
              .build();
    }
    bar.stepTo(filesDone);
  }

  /** Lets something else be printed where the bar stands. The bar comes back below it. */
  synchronized void interrupt(Runnable printing) {
    if (onScreen) {
      err.print("\r" + " ".repeat(BAR_WIDTH) + "\r");
      err.flush();
      onScreen = false;
    }
    printing.run();
  }

  private synchronized void show(String line) {
    onScreen = terminal;
    if (terminal || (System.nanoTime() - quietUntilNanos >= 0 && !line.equals(shown))) {
      shown = line;
      err.print(terminal ? "\r" + line : line + System.lineSeparator());
      err.flush();
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      err.print(terminal ? System.lineSeparator() : "");
      err.flush();
    }
  }
}
