package dev.isoline.ward.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DeviceApiTest {

  private final ServedWard ward = new ServedWard(Map.of());

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void aPackFollowsItsPatientAndAWallMonitorStays() {
    ward.topics.admit("a", "p");
    String stay = ward.topics.bed("a").stay();
    assertThat(ward.send("PUT", "/api/devices/pack", "{'stay':'" + stay + "'}").status())
        .isEqualTo(204);
    assertThat(ward.send("PUT", "/api/devices/wall", "{'bed':'a'}").status()).isEqualTo(204);
    ward.topics.signal("b", ward.topics.now(), 5, 1);
    assertThat(ward.post("/api/beds/a/transfer", "{'toBed':'b'}").status()).isEqualTo(204);

    JsonNode items = ward.get("/api/devices").json().path("items");
    assertThat(items.findValuesAsText("device")).containsExactly("pack", "wall");
    assertThat(items.findValuesAsText("bed")).containsExactly("b", "a");
    assertThat(items.findValuesAsText("stay")).containsExactly(stay, "null");

    ward.post("/api/beds/b/discharge", "{}");
    assertThat(ward.send("DELETE", "/api/devices/wall", "").status()).isEqualTo(204);
    assertThat(ward.get("/api/devices").json().path("items")).isEmpty();
    assertThat(ward.audited()).contains("device.assigned", "device.unassigned");
  }

  @Test
  void refusesWhatItCannotAssign() {
    assertThat(ward.send("PUT", "/api/devices/pack", "{}").error())
        .isEqualTo("400 give either bed or stay");
    assertThat(ward.send("PUT", "/api/devices/pack", "{'bed':'typo'}").error()).startsWith("404");
    assertThat(ward.send("DELETE", "/api/devices/pack", "").error()).startsWith("404");
  }
}
