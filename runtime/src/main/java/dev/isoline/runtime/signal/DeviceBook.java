package dev.isoline.runtime.signal;

import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.topic.Topic;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** The assignments of {@code ecg.devices}, and so the bed of each assigned device right now. */
public final class DeviceBook {

  private final StayBook stays;
  private final Map<String, DeviceAssignment> assignments = new ConcurrentHashMap<>();

  public DeviceBook(StayBook stays) {
    this.stays = stays;
  }

  public Follower followedBy(Follower follower) {
    return follower
        .follow(Topic.DEVICES, Start.BEGINNING, record -> assign(record.key(), record.value()))
        .onDeleted(Topic.DEVICES, this::unassign);
  }

  public void assign(String device, DeviceAssignment assignment) {
    assignments.put(device, assignment);
  }

  public void unassign(String device) {
    assignments.remove(device);
  }

  /** By device, in the order of their ids. */
  public Map<String, DeviceAssignment> all() {
    return new TreeMap<>(assignments);
  }

  /** None if the device is not assigned, or if the stay that it is assigned to has ended. */
  public Optional<String> bedOf(String device) {
    DeviceAssignment assignment = assignments.get(device);
    if (assignment == null || assignment.getStayId() == null) {
      return Optional.ofNullable(assignment).map(DeviceAssignment::getBed);
    }
    return stays
        .find(assignment.getStayId())
        .filter(stay -> stay.getStatus() != StayStatus.ENDED)
        .map(StayState::getBed);
  }
}
