package dev.isoline.ops.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Loopback ports for servers that must know their port before they bind it. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  // Below the range from which the system gives clients their ports, so that no outgoing
  // connection takes one between our choosing it and the server binding it.
  private static final int FIRST = 10_000;
  private static final int END = 32_000;
  private static final Set<Integer> HANDED_OUT = ConcurrentHashMap.newKeySet();

  private Ports() {}

  /** A port that is free now and that this process has not been given before. */
  public static int free() {
    for (int attempt = 0; attempt < 1_000; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(FIRST, END);
      if (HANDED_OUT.add(port) && isFree(port)) {
        return port;
      }
    }
    throw new UncheckedIOException(new IOException("no port can be opened on " + LOOPBACK));
  }

  public static boolean isFree(int port) {
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(InetAddress.getByName(LOOPBACK), port));
      return true;
    } catch (IOException taken) {
      return false;
    }
  }
}
