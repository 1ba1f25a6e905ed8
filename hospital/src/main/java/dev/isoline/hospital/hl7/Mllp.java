package dev.isoline.hospital.hl7;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.util.Optional;

/** The frames of the minimal lower layer protocol. */
public final class Mllp {
  public static final int MAX_MESSAGE_BYTES = 1 << 20;

  private static final int START = 0x0b;
  private static final int END = 0x1c;

  private Mllp() {}

  public static void write(OutputStream out, byte[] message) throws IOException {
    var frame = new ByteArrayOutputStream(message.length + 3);
    frame.write(START);
    frame.write(message);
    frame.write(END);
    frame.write('\r');
    frame.writeTo(out);
    out.flush();
  }

  /**
   * The next message, or none when the peer has closed between two. Only line ends may precede a
   * frame: a reader that skipped to the start byte would take a frame from the body of an HTTP
   * request, which any web page can make a browser send to loopback.
   */
  public static Optional<byte[]> read(InputStream in) throws IOException {
    int next = in.read();
    while (next == '\r' || next == '\n') {
      next = in.read();
    }
    if (next < 0) {
      return Optional.empty();
    }
    if (next != START) {
      throw new ProtocolException("the data does not start with an MLLP frame");
    }
    var message = new ByteArrayOutputStream();
    for (next = in.read(); next != END; next = in.read()) {
      if (next < 0) {
        throw new EOFException("the connection closed inside a message");
      }
      if (next == START) {
        throw new ProtocolException("a frame starts inside another");
      }
      if (message.size() == MAX_MESSAGE_BYTES) {
        throw new ProtocolException("a message is over " + MAX_MESSAGE_BYTES + " bytes");
      }
      message.write(next);
    }
    return Optional.of(message.toByteArray());
  }
}
