package sepl.kernel;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.JupyterIO;
import org.dflib.jjava.jupyter.kernel.LanguageInfo;
import org.dflib.jjava.jupyter.kernel.ReplacementOptions;
import org.dflib.jjava.jupyter.kernel.comm.CommManager;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.util.StringStyler;
import org.dflib.jjava.jupyter.messages.Header;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishDisplayData;
import org.dflib.jjava.jupyter.messages.publish.PublishError;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteInput;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.dflib.jjava.jupyter.messages.request.HistoryRequest;
import org.dflib.jjava.jupyter.messages.request.KernelInfoRequest;
import org.jspecify.annotations.Nullable;
import sepl.workspace.Editor;

/** The Jupyter protocol over a {@link Notebook}. This class and {@link Channels} are all that know jjava. */
final class SeplKernel extends BaseKernel {
    /** Rust has the same comments, and unlike most languages takes neither {@code (*x} nor a prime to open anything. */
    private static final String EDITOR_MODE = "text/x-rustsrc";

    private final Channels channels;
    private final Notebook notebook = new Notebook();
    private final History history = new History();
    private int count;

    @SuppressWarnings("NullAway") // The history and the magics of the base class are not used.
    SeplKernel(String version, Channels channels) {
        super(
                "sepl",
                version,
                new LanguageInfo.Builder("sepl")
                        .version(version)
                        .mimetype(EDITOR_MODE)
                        .fileExtension(".sepl")
                        .codemirror(EDITOR_MODE)
                        .pygments("rust")
                        .build(),
                List.of(),
                null,
                new JupyterIO(StandardCharsets.UTF_8),
                new CommManager(),
                new Renderer(),
                null,
                null,
                false,
                new StringStyler.Builder().build());
        this.channels = channels;
    }

    @Override
    public String getBanner() {
        return "sepl " + version + ". Type :help for help.";
    }

    /** Gives the first error, if there is one. */
    @Override
    public @Nullable Object evalRaw(String code) {
        return notebook.execute("cell", code, output -> {});
    }

    /** The base class ignores {@code silent} and {@code stop_on_error}, and answers an error with a stack trace. */
    @Override
    protected synchronized void handleExecuteRequest(
            ShellReplyEnvironment environment, Message<ExecuteRequest> message) {
        ExecuteRequest request = message.getContent();
        environment.setBusyDeferIdle();
        if (channels.isSetAside()) {
            reply(
                    environment,
                    message,
                    MessageType.EXECUTE_REPLY,
                    Map.of("status", "aborted", "execution_count", count));
            return;
        }
        if (request.shouldStoreHistory() && !request.isSilent()) {
            history.add(++count, request.getCode());
        }
        if (!request.isSilent()) {
            environment.publish(new PublishExecuteInput(request.getCode(), count));
        }
        Outputs.Failure failure = notebook.execute("cell " + count, request.getCode(), output -> {
            if (!request.isSilent()) {
                publish(environment, output);
            }
        });
        Map<String, Object> reply = new LinkedHashMap<>(
                Map.of("status", "ok", "execution_count", count, "user_expressions", Map.of(), "payload", List.of()));
        if (failure != null) {
            reply.putAll(Map.of(
                    "status",
                    "error",
                    "ename",
                    failure.name(),
                    "evalue",
                    failure.message(),
                    "traceback",
                    failure.lines()));
            if (request.shouldStopOnError() && !request.isSilent()) {
                channels.setAsideWaitingRequests();
            }
        }
        reply(environment, message, MessageType.EXECUTE_REPLY, reply);
    }

    private static void publish(ShellReplyEnvironment environment, Outputs.Output output) {
        if (output instanceof Outputs.Failure failure) {
            environment.publish(new PublishError(failure.name(), failure.message(), failure.lines()));
        } else {
            environment.publish(new PublishDisplayData(data((Outputs.Bundle) output)));
        }
    }

    private static DisplayData data(Outputs.Bundle bundle) {
        DisplayData data = new DisplayData();
        bundle.forms().forEach(data::putData);
        return data;
    }

    /** jjava's own classes for these replies lack fields that the protocol requires. */
    @SuppressWarnings("unchecked")
    private static void reply(
            ShellReplyEnvironment environment, Message<?> request, MessageType<?> type, Map<String, ?> content) {
        environment.reply(new Message<>(request, (MessageType<Object>) type, new LinkedHashMap<>(content)));
    }

    @Override
    protected void handleKernelInfoRequest(ShellReplyEnvironment environment, Message<KernelInfoRequest> message) {
        environment.setBusyDeferIdle();
        reply(
                environment,
                message,
                MessageType.KERNEL_INFO_REPLY,
                Map.of(
                        "status",
                        "ok",
                        "protocol_version",
                        Header.PROTOCOL_VERISON,
                        "implementation",
                        name,
                        "implementation_version",
                        version,
                        "language_info",
                        languageInfo,
                        "banner",
                        getBanner(),
                        "help_links",
                        List.of()));
    }

    @Override
    protected void handleHistoryRequest(ShellReplyEnvironment environment, Message<HistoryRequest> message) {
        environment.setBusyDeferIdle();
        HistoryRequest request = message.getContent();
        List<History.Cell> cells;
        if (request instanceof HistoryRequest.Range range) {
            cells = history.range(range.getSessionIndex(), range.getStart(), range.getStop());
        } else if (request instanceof HistoryRequest.Search search) {
            cells = history.search(search.getPattern(), search.filterUnique(), search.getMaxReturnLength());
        } else {
            cells = history.search(null, false, ((HistoryRequest.Tail) request).getMaxReturnLength());
        }
        List<List<Object>> entries = cells.stream()
                .map(cell -> List.<Object>of(
                        History.SESSION,
                        cell.number(),
                        request.includeOutput() ? List.of(cell.code(), "") : cell.code()))
                .toList();
        reply(environment, message, MessageType.HISTORY_REPLY, Map.of("status", "ok", "history", entries));
    }

    @Override
    public ReplacementOptions complete(String code, int codePoint) {
        int cursor = offset(code, codePoint);
        Editor.Completions found = notebook.editor().complete(code, cursor);
        return new ReplacementOptions(
                found.candidates(), code.codePointCount(0, found.start()), code.codePointCount(0, cursor));
    }

    @Override
    public @Nullable DisplayData inspect(String code, int codePoint, boolean extraDetail) {
        String text = notebook.describe(code, offset(code, codePoint));
        return text.isEmpty() ? null : new DisplayData(text);
    }

    /** The protocol counts code points, and Java counts chars. */
    private static int offset(String code, int codePoint) {
        return code.offsetByCodePoints(0, Math.max(0, Math.min(codePoint, code.codePointCount(0, code.length()))));
    }

    /** An empty last line ends a statement, as at the prompt. */
    @Override
    public String isComplete(String code) {
        return notebook.editor().isUnfinished(code)
                        && !code.substring(code.lastIndexOf('\n') + 1).isBlank()
                ? "  "
                : IS_COMPLETE_YES;
    }

    @Override
    public void interrupt() {
        notebook.interrupt();
    }

    @Override
    public void onShutdown(boolean restarting) {
        notebook.interrupt();
    }
}
