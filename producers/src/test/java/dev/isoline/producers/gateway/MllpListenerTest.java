package dev.isoline.producers.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MllpListenerTest {
  private static final Settings ANY_PORT = Settings.of(Map.of("gateway.mllp.port", "0"));

  private final AdtFeed feed = new AdtFeed();

  @Test
  void answersEachMessageOfAConnectionAndOutlivesABadOne() throws Exception {
    try (var listener = new MllpListener(ANY_PORT, feed.gateway());
        var socket = connect(listener)) {
      Mllp.write(socket.getOutputStream(), "not HL7".getBytes(UTF_8));
      Mllp.write(socket.getOutputStream(), Requests.sample("admit.hl7"));
      assertThat(code(socket)).isEqualTo("AE");
      assertThat(code(socket)).isEqualTo("AA");
    }
  }

  @Test
  void takesAnyNumberOfLargeMessagesInTurn() throws Exception {
    try (var listener = new MllpListener(ANY_PORT, feed.gateway());
        var socket = connect(listener)) {
      for (int i = 0; i < 40; i++) {
        Mllp.write(socket.getOutputStream(), new byte[70_000]);
        assertThat(code(socket)).isEqualTo("AE");
      }
    }
  }

  @Test
  void takesNoFrameFromTheBodyOfAnHttpRequest() throws Exception {
    var request = new ByteArrayOutputStream();
    request.write("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
    Mllp.write(request, Requests.sample("admit.hl7"));
    try (var listener = new MllpListener(ANY_PORT, feed.gateway());
        var socket = connect(listener)) {
      request.writeTo(socket.getOutputStream());
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
    assertThat(feed.kafka.history()).isEmpty();
  }

  @Test
  void refusesAMessageOverTheLimit() throws Exception {
    var frame = new ByteArrayOutputStream();
    Mllp.write(frame, new byte[Mllp.MAX_MESSAGE_BYTES + 1]);
    assertThatThrownBy(() -> Mllp.read(new ByteArrayInputStream(frame.toByteArray())))
        .hasMessageContaining("over 1048576 bytes");
  }

  @Test
  void refusesToLeaveLoopbackWithoutClientCertificates() {
    var open = ANY_PORT.with(Map.of("gateway.mllp.host", "0.0.0.0"));
    assertThatThrownBy(() -> new MllpListener(open, feed.gateway()))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("gateway.mllp.tls.truststore");
  }

  private static Socket connect(MllpListener listener) throws Exception {
    listener.start();
    var socket = new Socket(InetAddress.getLoopbackAddress(), listener.port());
    socket.setSoTimeout(60_000);
    return socket;
  }

  private static String code(Socket socket) throws Exception {
    return Hl7Message.parse(Mllp.read(socket.getInputStream()).orElseThrow()).get("MSA", 1);
  }
}
