package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Headless Chromium, driven through the WebDriver protocol over loopback. */
final class Browser implements AutoCloseable {
    static final String SHIFT_ENTER = "\uE008\uE007\uE000";
    static final String LEFT = "\uE012";
    static final String RIGHT = "\uE014";
    static final String PAGE_UP = "\uE00E";
    static final String PAGE_DOWN = "\uE00F";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process driver;
    private String address;

    Browser(Path profile) throws IOException {
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1150,1100",
                "--user-data-dir=" + profile));
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        Map<String, ?> options = Map.of("binary", Checkout.tool("chromium"), "args", flags);
        int port = Checkout.freePort();
        driver = new ProcessBuilder(Checkout.tool("chromedriver"), "--port=" + port)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        address = "http://127.0.0.1:" + port;
        Checkout.eventually(
                () -> call("GET", "/status", null),
                status -> assertThat(status.toString()).contains("\"ready\":true"));
        JsonElement session = call(
                "POST",
                "/session",
                Map.of("capabilities", Map.of("alwaysMatch", Map.of("goog:chromeOptions", options))));
        address += "/session/" + session.getAsJsonObject().get("sessionId").getAsString();
    }

    private JsonElement call(String method, String path, Object body) {
        HttpRequest.BodyPublisher content = body == null
                ? HttpRequest.BodyPublishers.noBody()
                : HttpRequest.BodyPublishers.ofString(new Gson().toJson(body));
        try {
            HttpResponse<String> response = http.send(
                    HttpRequest.newBuilder(URI.create(address + path))
                            .method(method, content)
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
            assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
            return JsonParser.parseString(response.body()).getAsJsonObject().get("value");
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    void open(String url) {
        Checkout.eventually(() -> call("POST", "/url", Map.of("url", url)), opened -> {});
    }

    JsonElement script(String code, Object... arguments) {
        return call("POST", "/execute/sync", Map.of("script", code, "args", List.of(arguments)));
    }

    void waitFor(String expression) {
        Checkout.eventually(
                () -> script("return Boolean(" + expression + ")"),
                value -> assertThat(value.getAsBoolean()).as(expression).isTrue());
    }

    /** The elements that match and can be seen. */
    private JsonArray visible(String selector) {
        return script("return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())", selector)
                .getAsJsonArray();
    }

    int count(String selector) {
        return visible(selector).size();
    }

    String text(String selector) {
        return script("return [...document.querySelectorAll(arguments[0])].map(e => e.innerText).join(' ')", selector)
                .getAsString();
    }

    private static String path(JsonElement element) {
        return "/element/"
                + element.getAsJsonObject().asMap().values().iterator().next().getAsString();
    }

    void click(String selector) {
        JsonElement element = visible(selector).get(0);
        script("arguments[0].scrollIntoView({block: 'center'})", element);
        call("POST", path(element) + "/click", Map.of());
    }

    void type(String keys) {
        call("POST", path(call("GET", "/element/active", null)) + "/value", Map.of("text", keys));
    }

    /** Presses keys, wherever the focus is. */
    void press(String... keys) {
        List<Map<String, String>> actions = new ArrayList<>();
        for (String key : keys) {
            actions.add(Map.of("type", "keyDown", "value", key));
            actions.add(Map.of("type", "keyUp", "value", key));
        }
        call("POST", "/actions", Map.of("actions", List.of(Map.of("type", "key", "id", "keys", "actions", actions))));
    }

    /** Clicks whatever lies on top at the middle of an element, as a user would. */
    void clickAt(String selector) {
        JsonElement element = visible(selector).get(0);
        script("arguments[0].scrollIntoView({block: 'center'})", element);
        List<Map<String, ?>> actions = List.of(
                Map.of("type", "pointerMove", "origin", element, "x", 0, "y", 0),
                Map.of("type", "pointerDown", "button", 0),
                Map.of("type", "pointerUp", "button", 0));
        call(
                "POST",
                "/actions",
                Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", actions))));
    }

    /** Sends a command of Chromium's DevTools protocol. */
    JsonElement devTools(String command, Map<String, ?> parameters) {
        return call("POST", "/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
    }

    /** Shows pages as a screen of this size does at this zoom. */
    void screen(int width, int height, double zoom) {
        devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of(
                        "width",
                        (int) (width / zoom),
                        "height",
                        (int) (height / zoom),
                        "deviceScaleFactor",
                        zoom,
                        "mobile",
                        false));
    }

    void screenshot(Path file) throws IOException {
        Files.write(
                file,
                Base64.getDecoder().decode(call("GET", "/screenshot", null).getAsString()));
    }

    @Override
    public void close() {
        try {
            call("DELETE", "", null);
        } finally {
            driver.destroy();
            driver.onExit().join();
        }
    }
}
