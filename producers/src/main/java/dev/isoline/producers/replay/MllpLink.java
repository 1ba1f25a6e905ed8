package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.hospital.wcm.WaveformMessages;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sends chunks as IHE PCD-01 waveform messages over plain MLLP. */
public final class MllpLink implements GatewayLink {

  private static final int PATIENCE_MILLIS = 30_000;

  private final URI gateway;
  private final Socket socket = new Socket();
  private @Nullable InputStream in;
  private long sent;

  public MllpLink(URI gateway) {
    this.gateway = gateway;
  }

  @Override
  public Optional<String> send(String bed, String device, Chunk chunk) throws IOException {
    if (in == null) {
      socket.connect(new InetSocketAddress(gateway.getHost(), gateway.getPort()), PATIENCE_MILLIS);
      socket.setSoTimeout(PATIENCE_MILLIS);
      socket.setTcpNoDelay(true);
      in = new BufferedInputStream(socket.getInputStream());
    }
    byte[] message = WaveformMessages.of(bed, device, chunk, Long.toString(++sent), Instant.now());
    Mllp.write(socket.getOutputStream(), message);
    Hl7Message answer =
        Hl7Message.parse(
            Mllp.read(in).orElseThrow(() -> new EOFException("the connection was closed")));
    String code = answer.get("MSA", 1);
    String reason = code + " " + answer.get("MSA", 3);
    return switch (code) {
      case "CA", "AA" -> Optional.empty();
      case "CE", "AR" -> Optional.of(reason);
      default -> throw new IOException(reason);
    };
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
