package dev.isoline.producers.gateway;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** Reads a request's JSON. Errors say where the fault is and never quote a value. */
final class JsonBody {
  static final int MAX_NESTING = 32;
  private static final int MAX_NUMBER_LENGTH = 100;
  private static final int MAX_VALUES = 2 * BedChunk.MAX_SAMPLES;

  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(MAX_NESTING)
                          .maxNumberLength(MAX_NUMBER_LENGTH)
                          .maxTokenCount(MAX_VALUES)
                          .build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private JsonBody() {}

  static JsonNode object(byte[] body) {
    JsonNode root;
    try {
      root = JSON.readTree(body);
    } catch (StreamConstraintsException e) {
      throw new IllegalArgumentException(
          "the JSON is nested over %d deep, or has over %d samples or an overlong number or name"
              .formatted(MAX_NESTING, BedChunk.MAX_SAMPLES));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation() == null ? JsonLocation.NA : e.getLocation();
      throw new IllegalArgumentException(
          "the body is not valid JSON, or repeats a field, at line %d, column %d"
              .formatted(at.getLineNr(), at.getColumnNr()));
    } catch (IOException e) {
      throw new IllegalArgumentException("the body is not Unicode text");
    }
    if (!root.isObject()) {
      throw new IllegalArgumentException("the body must be one JSON object");
    }
    return root;
  }

  static String text(JsonNode parent, String field) {
    if (!parent.path(field).isTextual()) {
      throw new IllegalArgumentException(field + " is missing or is not text");
    }
    return parent.path(field).asText();
  }

  static double number(JsonNode parent, String field) {
    JsonNode value = parent.path(field);
    if (!isFinite(value)) {
      throw new IllegalArgumentException(field + " is missing or is not a number");
    }
    return value.doubleValue();
  }

  /** A factor for the samples: 1 when it is left out, and never 0, which would flatten them. */
  static double factor(JsonNode parent, String field) {
    double factor = parent.has(field) ? number(parent, field) : 1;
    if (factor == 0) {
      throw new IllegalArgumentException(field + " is 0");
    }
    return factor;
  }

  static JsonNode array(JsonNode parent, String field) {
    if (!parent.path(field).isArray()) {
      throw new IllegalArgumentException(field + " is missing or is not a list");
    }
    return parent.path(field);
  }

  static boolean isFinite(JsonNode value) {
    return value.isNumber() && Double.isFinite(value.doubleValue());
  }
}
