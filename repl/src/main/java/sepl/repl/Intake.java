package sepl.repl;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.text.FileKind;
import sepl.text.TextFiles;

/** Finds what a class has handed in. Each file becomes an {@link Item} or a {@link LeftOut}, so none goes missing. */
final class Intake {
    private static final Set<String> SYSTEM_FILES = Set.of("__macosx", "thumbs.db", "desktop.ini");

    /** The folders that lead to a file from the path that was given. A zip counts as a folder. */
    record Folder(String name, boolean isZip) {}

    /** A file that was found, by the name that it has in the results. */
    record Place(String name, List<Folder> folders) {
        Place enter(String part, boolean isZip) {
            List<Folder> deeper = new ArrayList<>(folders);
            deeper.add(new Folder(name, isZip));
            return new Place(name.isEmpty() ? Names.inert(part) : name + "/" + Names.inert(part), deeper);
        }

        String fileName() {
            return name.substring(name.lastIndexOf('/') + 1);
        }
    }

    /** A file to mark, or with a problem one that cannot be. */
    record Item(Place place, Path file, FileKind kind, String problem) {
        String name() {
            return place.name;
        }

        boolean hasOwnExtension() {
            return place.name.matches("(?is).*\\.(ipynb|sepl)");
        }
    }

    /** A file or a folder that gets no row, and why. */
    record LeftOut(String name, String reason) {}

    private final List<Item> items = new ArrayList<>();
    private final List<LeftOut> leftOut = new ArrayList<>();
    private final Set<Path> seen = new HashSet<>();
    private final Path sheet;
    private final List<Path> results;
    private final Zips zips;

    /** The results are those of an earlier run, which may lie among the submissions. */
    Intake(Path sheet, List<Path> results, Zips zips) {
        this.sheet = sheet;
        this.results = results;
        this.zips = zips;
    }

    List<Item> items() {
        return items;
    }

    List<LeftOut> leftOut() {
        return leftOut;
    }

    /** Where only one folder or zip is given, the names in the results start below it. */
    void addAll(List<Path> paths) throws IOException {
        for (Path given : paths) {
            if (!Files.exists(given, LinkOption.NOFOLLOW_LINKS)) {
                throw new IOException("cannot read " + given + ": there is no such file or folder");
            }
        }
        for (Path given : paths) {
            Place place = new Place(Names.inert(given.normalize().toString()), List.of());
            Place inside = paths.size() == 1 ? new Place("", List.of()) : place;
            if (Files.isDirectory(given)) {
                addFolder(inside, given);
            } else if (paths.size() == 1 && Files.isRegularFile(given) && isZip(given)) {
                String problem = zips.unpack(inside, given, this);
                if (!problem.isEmpty()) {
                    refuse(place, problem);
                }
            } else {
                addOnDisk(place, given);
            }
        }
    }

    private static boolean isZip(Path file) {
        try {
            return FileKind.of(file) == FileKind.ZIP;
        } catch (IOException e) {
            return false;
        }
    }

    private void addFolder(Place place, Path folder) throws IOException {
        List<Path> files;
        try (Stream<Path> listing = Files.list(folder)) {
            files = listing.sorted().toList();
        } catch (UncheckedIOException e) {
            throw unlisted(folder, Objects.requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw unlisted(folder, e);
        }
        for (Path file : files) {
            Place below = place.enter(String.valueOf(file.getFileName()), false);
            String litter = litter(String.valueOf(file.getFileName()));
            if (zips.isScratch(file)) {
                continue;
            }
            if (litter != null) {
                leaveOut(below, litter);
            } else if (results.stream().anyMatch(result -> isSame(result, file))) {
                leaveOut(below, "it holds the results of marking");
            } else if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
                addFolder(below, file);
            } else {
                addOnDisk(below, file);
            }
        }
    }

    private static IOException unlisted(Path folder, IOException cause) {
        return new IOException(
                "cannot read all of " + Names.inert(folder.toString()) + ": " + TextFiles.describe(cause), cause);
    }

    /** Why a file or folder of this name is nobody's work; null if it may be. */
    static @Nullable String litter(String name) {
        if (name.equals(".ipynb_checkpoints")) {
            return "it holds Jupyter's checkpoints";
        }
        if (name.startsWith("._") || name.equals(".DS_Store") || SYSTEM_FILES.contains(name.toLowerCase(Locale.ROOT))) {
            return "macOS or Windows added it";
        }
        if (name.startsWith("~$") || name.endsWith("~") || name.matches("#.*#")) {
            return "it is an editor's backup or lock";
        }
        return name.startsWith(".") ? "it is hidden" : null;
    }

    private static boolean isSame(Path first, Path second) {
        try {
            return !Files.isSymbolicLink(second) && Files.exists(first) && Files.isSameFile(first, second);
        } catch (IOException e) {
            return false;
        }
    }

    private void addOnDisk(Place place, Path file) throws IOException {
        if (!seen.add(file.toAbsolutePath().normalize())) {
            return;
        }
        if (isSame(sheet, file)) {
            leaveOut(place, "it is the sheet");
        } else if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            add(place, file);
        } else {
            refuse(place, "it is a link or a device, not a file");
        }
    }

    /** Takes in a regular file, by its content. */
    void add(Place place, Path file) throws IOException {
        FileKind kind;
        try {
            kind = FileKind.of(file);
        } catch (IOException e) {
            refuse(place, "cannot read " + place.name + ": " + TextFiles.describe(e));
            return;
        }
        String problem = switch (kind) {
            case TEXT, NOTEBOOK, RTF, HTML, WORD, OPEN_DOCUMENT, MAC_ATTRIBUTES -> "";
            case ZIP -> zips.unpack(place, file, this);
            case OTHER_ARCHIVE -> "it is " + kind.description() + "; unpack it, and mark again";
            case PDF, OLD_OFFICE, OTHER_OFFICE, IMAGE, SVG, DOT, BINARY ->
                "it is " + kind.description() + ", so sepl cannot read answers in it";
        };
        if (kind == FileKind.MAC_ATTRIBUTES) {
            leaveOut(place, "it is " + kind.description());
        } else if (kind != FileKind.ZIP || !problem.isEmpty()) {
            items.add(new Item(place, file, kind, problem));
        }
    }

    void refuse(Place place, String problem) {
        items.add(new Item(place, Path.of(""), FileKind.TEXT, problem));
    }

    void leaveOut(Place place, String reason) {
        leftOut.add(new LeftOut(place.name, reason));
    }
}
