package dev.isoline.access;

import io.javalin.http.Context;

/** One route of a server and the role that it needs. */
public record Route(String method, String path, Role role) {

  /** Answers a request whose caller has the route's role. */
  @FunctionalInterface
  public interface Handler {
    void handle(Context context, Caller caller) throws Exception;
  }
}
