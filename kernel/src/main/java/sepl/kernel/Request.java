package sepl.kernel;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message from a front end. A field of its content that is missing or null has the value given as {@code otherwise}.
 *
 * @param route the frames that lead a reply back to the sender
 */
record Request(List<byte[]> route, JsonObject header, JsonObject content) {
    String type() {
        return header.get("msg_type").getAsString();
    }

    private @Nullable JsonElement field(String key) {
        JsonElement value = content.get(key);
        return value == null || value.isJsonNull() ? null : value;
    }

    String text(String key, String otherwise) {
        JsonElement value = field(key);
        return value == null ? otherwise : value.getAsString();
    }

    boolean flag(String key, boolean otherwise) {
        JsonElement value = field(key);
        return value == null ? otherwise : value.getAsBoolean();
    }

    int number(String key, int otherwise) {
        JsonElement value = field(key);
        return value == null ? otherwise : value.getAsInt();
    }

    JsonObject object(String key) {
        JsonElement value = field(key);
        return value == null ? new JsonObject() : value.getAsJsonObject();
    }
}
