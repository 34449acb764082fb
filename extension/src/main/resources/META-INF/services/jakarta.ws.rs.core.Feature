dev.waypost.internal.WaypostLauncher
