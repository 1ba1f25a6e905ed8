package dev.isoline.ward.internal.state;

/** Who was admitted. The name is empty when none was given. */
public record Patient(String id, String name) {}
