dev.waypost.internal.Launcher
