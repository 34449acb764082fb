# Read by swagger-core, which would otherwise search every library for @Path.
resourcePackages:
  - dev.waypost.example
openAPI:
  info:
    title: Stationery shop
    version: "1"
