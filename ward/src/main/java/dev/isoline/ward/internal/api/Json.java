package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.isoline.access.Refusal;
import dev.isoline.ecg.Chunk;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.Collectors;

/**
 * The API's JSON. What was not measured is null, a {@code float} is a measurement and is written to
 * one decimal, and enums are in lower case.
 */
final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .addModule(
              new SimpleModule()
                  .addSerializer(float.class, writer(Json::measurement))
                  .addSerializer(Float.class, writer(Json::measurement))
                  .addSerializer(float[].class, writer(Json::measurements))
                  .addSerializer(double.class, writer(Json::number))
                  .addSerializer(Double.class, writer(Json::number))
                  .addSerializer(int[].class, writer(Json::samples)))
          .build();

  private interface Writer<T> {
    void write(T value, JsonGenerator json) throws IOException;
  }

  private Json() {}

  static void answer(Context context, Object body) {
    context.contentType("application/json").result(text(body).getBytes(UTF_8));
  }

  static String text(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The request's body; none counts as an empty object. */
  static <T> T body(Context context, Class<T> type) {
    String text = context.body();
    try {
      T body = MAPPER.readValue(text.isBlank() ? "{}" : text, type);
      if (body == null) {
        throw new Refusal(400, "the body must be a JSON object");
      }
      return body;
    } catch (UnrecognizedPropertyException e) {
      throw new Refusal(400, "there is no field '" + field(e) + "'");
    } catch (JsonMappingException e) {
      throw new Refusal(
          400,
          e.getPath().isEmpty()
              ? "the body must be a JSON object"
              : "the value of '" + field(e) + "' is not of the kind that the API describes");
    } catch (JsonProcessingException e) {
      throw new Refusal(400, "the body is not JSON");
    }
  }

  private static String field(JsonMappingException failure) {
    String path =
        failure.getPath().stream()
            .map(JsonMappingException.Reference::getFieldName)
            .collect(Collectors.joining("."));
    return path.substring(0, Math.min(60, path.length())).replaceAll("\\p{Cntrl}", " ");
  }

  private static void number(double value, JsonGenerator json) throws IOException {
    if (!Double.isFinite(value)) {
      json.writeNull();
    } else if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      json.writeNumber((long) value);
    } else {
      json.writeNumber(value);
    }
  }

  private static void measurement(float value, JsonGenerator json) throws IOException {
    number(Math.rint(value * 10.0) / 10, json);
  }

  private static void measurements(float[] values, JsonGenerator json) throws IOException {
    json.writeStartArray();
    for (float value : values) {
      measurement(value, json);
    }
    json.writeEndArray();
  }

  private static void samples(int[] values, JsonGenerator json) throws IOException {
    json.writeStartArray();
    for (int value : values) {
      number(value == Chunk.MISSING ? Double.NaN : value, json);
    }
    json.writeEndArray();
  }

  private static <T> JsonSerializer<T> writer(Writer<T> writer) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator json, SerializerProvider provider)
          throws IOException {
        writer.write(value, json);
      }
    };
  }
}
