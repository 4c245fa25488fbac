package sepl.kernel;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.workspace.Editor;

/** Answers each request of the Jupyter protocol, from a {@link Notebook}. */
final class SeplKernel {
    /** Rust has the same comments, and unlike most languages takes neither {@code (*x} nor a prime to open anything. */
    private static final String EDITOR_MODE = "text/x-rustsrc";

    private final String version;
    private final Channels channels;
    private final Notebook notebook = new Notebook();
    private final History history = new History();
    private int count;

    SeplKernel(String version, Channels channels) {
        this.version = version;
        this.channels = channels;
    }

    /** The content of the reply, whose status is {@code ok} unless it gives one. Null for a message that gets none. */
    @Nullable
    Map<String, ?> answer(Request request) {
        return switch (request.type()) {
            case "execute_request" -> execute(request);
            case "complete_request" -> complete(request);
            case "inspect_request" -> inspect(request);
            case "is_complete_request" -> isComplete(request.text("code", ""));
            case "history_request" -> history(request);
            case "kernel_info_request" -> describe();
            case "comm_info_request" -> Map.of("comms", Map.of());
            case "comm_open" -> {
                // There are no targets, and the protocol has an unknown one closed at once.
                channels.publish(
                        request, "comm_close", Map.of("comm_id", request.text("comm_id", ""), "data", Map.of()));
                yield null;
            }
            case "interrupt_request" -> {
                notebook.interrupt();
                yield Map.of();
            }
            case "shutdown_request" -> {
                notebook.interrupt();
                yield Map.of("restart", request.flag("restart", false));
            }
            default -> null;
        };
    }

    private synchronized Map<String, ?> execute(Request request) {
        if (channels.isSetAside()) {
            return Map.of("status", "aborted", "execution_count", count);
        }
        String code = request.text("code", "");
        boolean silent = request.flag("silent", false);
        if (!silent) {
            if (request.flag("store_history", true)) {
                history.add(++count, code);
            }
            channels.publish(request, "execute_input", Map.of("code", code, "execution_count", count));
        }
        Outputs.Failure failure = notebook.execute("cell " + count, code, output -> {
            if (!silent) {
                publish(request, output);
            }
        });
        Map<String, Object> reply = new LinkedHashMap<>(Map.of("execution_count", count, "payload", List.of()));
        Map<String, Object> values = new LinkedHashMap<>();
        reply.put("user_expressions", values);
        if (failure == null) {
            for (Map.Entry<String, JsonElement> expression :
                    request.object("user_expressions").entrySet()) {
                values.put(
                        expression.getKey(),
                        evaluate(expression.getKey(), expression.getValue().getAsString()));
            }
            return reply;
        }
        reply.putAll(error(failure));
        reply.put("status", "error");
        if (request.flag("stop_on_error", true) && !silent) {
            channels.setAsideWaitingRequests();
        }
        return reply;
    }

    /** An expression is a statement. Where it has several outputs, their text stands for it. */
    private Map<String, ?> evaluate(String name, String statement) {
        List<Outputs.Bundle> bundles = new ArrayList<>();
        Outputs.Failure failure = notebook.execute(name, statement, output -> {
            if (output instanceof Outputs.Bundle bundle) {
                bundles.add(bundle);
            }
        });
        if (failure != null) {
            Map<String, Object> value = new LinkedHashMap<>(error(failure));
            value.put("status", "error");
            return value;
        }
        List<String> texts = bundles.stream()
                .map(bundle -> bundle.forms().getOrDefault("text/plain", ""))
                .toList();
        Map<String, String> data =
                bundles.size() == 1 ? bundles.get(0).forms() : Map.of("text/plain", String.join("\n", texts));
        return Map.of("status", "ok", "data", data, "metadata", Map.of());
    }

    private static Map<String, ?> error(Outputs.Failure failure) {
        return Map.of("ename", failure.name(), "evalue", failure.message(), "traceback", failure.lines());
    }

    private void publish(Request request, Outputs.Output output) {
        if (output instanceof Outputs.Failure failure) {
            channels.publish(request, "error", error(failure));
        } else {
            Map<String, String> data = ((Outputs.Bundle) output).forms();
            channels.publish(
                    request, "display_data", Map.of("data", data, "metadata", Map.of(), "transient", Map.of()));
        }
    }

    private Map<String, ?> describe() {
        Map<String, String> language = Map.of(
                "name",
                "sepl",
                "version",
                version,
                "mimetype",
                EDITOR_MODE,
                "file_extension",
                ".sepl",
                "codemirror_mode",
                EDITOR_MODE,
                "pygments_lexer",
                "rust");
        return Map.of(
                "protocol_version",
                Wire.VERSION,
                "implementation",
                "sepl",
                "implementation_version",
                version,
                "language_info",
                language,
                "banner",
                "sepl " + version + ". Type :help for help.",
                "help_links",
                List.of());
    }

    private Map<String, ?> history(Request request) {
        List<History.Cell> cells = switch (request.text("hist_access_type", "tail")) {
            case "range" ->
                history.range(request.number("session", 0), request.number("start", 0), request.number("stop", 0));
            case "search" ->
                history.search(request.text("pattern", "*"), request.flag("unique", false), request.number("n", 0));
            default -> history.search(null, false, request.number("n", 0));
        };
        boolean withOutput = request.flag("output", false);
        List<List<Object>> entries = cells.stream()
                .map(cell -> List.<Object>of(
                        History.SESSION, cell.number(), withOutput ? List.of(cell.code(), "") : cell.code()))
                .toList();
        return Map.of("history", entries);
    }

    private Map<String, ?> complete(Request request) {
        String code = request.text("code", "");
        int cursor = cursor(request, code);
        Editor.Completions found = notebook.editor().complete(code, cursor);
        return Map.of(
                "matches", found.candidates(),
                "cursor_start", code.codePointCount(0, found.start()),
                "cursor_end", code.codePointCount(0, cursor),
                "metadata", Map.of());
    }

    private Map<String, ?> inspect(Request request) {
        String code = request.text("code", "");
        String text = notebook.describe(code, cursor(request, code));
        return Map.of(
                "found",
                !text.isEmpty(),
                "data",
                text.isEmpty() ? Map.of() : Map.of("text/plain", text),
                "metadata",
                Map.of());
    }

    /** The protocol counts code points, and Java counts chars. */
    private static int cursor(Request request, String code) {
        int length = code.codePointCount(0, code.length());
        return code.offsetByCodePoints(0, Math.max(0, Math.min(request.number("cursor_pos", length), length)));
    }

    /** An empty last line ends a statement, as at the prompt. */
    private Map<String, ?> isComplete(String code) {
        return notebook.editor().isUnfinished(code)
                        && !code.substring(code.lastIndexOf('\n') + 1).isBlank()
                ? Map.of("status", "incomplete", "indent", "  ")
                : Map.of("status", "complete");
    }
}
