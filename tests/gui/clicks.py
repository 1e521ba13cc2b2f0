"""What a user does in ParaView's window, as the events that its test player takes."""

from xml.sax.saxutils import quoteattr

PANEL = "propertiesDock/propertiesPanel"
PROPERTIES = (f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/"
              "PropertiesFrame/ProxyPanel")


def element(tag, widget, **attributes):
    attributes = {"object": f"pqClientMainWindow/{widget}", **attributes}
    return f"<{tag} {' '.join(f'{k}={quoteattr(str(v))}' for k, v in attributes.items())}/>\n"


def event(widget, command, arguments=""):
    return element("pqevent", widget, command=command, arguments=arguments)


def check(widget, name, value):
    return element("pqcheck", widget, property=name, arguments=value)


def menu(title, path, action):
    return event("menubar", "activate", title) + event(f"menubar/{title}{path}", "activate", action)


def open_file(path, reader=None):
    """The reader is needed where ParaView asks for it."""
    clicks = menu("menu_File", "", "actionFileOpen")
    clicks += event("FileOpenDialog", "filesSelected", path)
    if reader:
        clicks += (event("pqSelectReaderDialog/listWidget", "currentChangedbyItemName", reader)
                   + event("pqSelectReaderDialog/okButton", "activate"))
    return clicks + APPLY


def add_source(name):
    return menu("menuSources", "/Alphabetical", name) + APPLY


def add_filter(name):
    return menu("menuFilters", "/Power Cells", name)


def choose(name, entry):
    return event(f"{PROPERTIES}/{name}/ComboBox", "activated", entry)


def connect(name, source):
    return event(f"{PROPERTIES}/{name}/1QComboBox0", "activated", source)


def enter(name, number):
    box = "DoubleLineEdit0" if isinstance(number, float) else "LineEdit0"
    return event(f"{PROPERTIES}/{name}/{box}", "set_string", number)


def tick(name, box="CheckBox"):
    return event(f"{PROPERTIES}/{name}/{box}", "set_boolean", "true")


def shown(*names):
    return "".join(check(f"{PROPERTIES}/{name}", "visible", "true") for name in names)


def hidden(*names):
    return "".join(check(f"{PROPERTIES}/{name}", "visible", "false") for name in names)


def play_track(label, has_time_manager):
    """Adds a track for a property of the active filter, and plays it."""
    if has_time_manager:
        row = ("timeManagerDock/timeManagerPanel/timeline/1pqTimelineView0/"
               "qt_scrollarea_viewport/addTrackWidget")
        clicks = (menu("menu_View", "", "Time Manager")
                  + event(f"{row}/propertiesBox", "activated", label)
                  + event(f"{row}/addButton", "activate"))
    else:
        table = "animationViewDock/animationView/pqAnimationWidget"
        clicks = (menu("menu_View", "", "Animation View")
                  + event(f"{table}/CreateDeleteWidget/PropertyCombo", "activated", label)
                  + event(f"{table}/1QHeaderView0", "mousePress", "1,1,0,0,0,2")
                  + event(f"{table}/1QHeaderView0", "mouseRelease", "1,0,0,0,0,2"))
    return clicks + event("VCRToolbar/actionVCRPlay", "activate")


def python(code):
    return event("pythonShellDock/pythonShell/consoleWidget", "executeCommand", code)


APPLY = event(f"{PANEL}/Accept", "activate")
ADVANCED = event(f"{PANEL}/SearchBox/AdvancedButton", "set_boolean", "true")
DELETE = event(f"{PANEL}/Delete", "activate")
UNDO = event("menubar", "pause", 500) + menu("menu_Edit", "", "actionEditUndo")
OPEN_SHELL = menu("menu_View", "", "Python Shell")
