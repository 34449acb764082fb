<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_0.xsd"
    version="3.0">
  <!-- It names no data source, so a server gives it the default one. -->
  <persistence-unit name="shop">
    <class>dev.waypost.example.Customer</class>
    <class>dev.waypost.example.Line</class>
    <class>dev.waypost.example.Order</class>
    <class>dev.waypost.example.Product</class>
    <!-- An ETag must be the database's version, not a cached one. -->
    <shared-cache-mode>NONE</shared-cache-mode>
    <properties>
      <!-- Each start drops the shop's tables and fills new ones. Remove both lines to keep data. -->
      <property name="jakarta.persistence.schema-generation.database.action" value="drop-and-create"/>
      <property name="jakarta.persistence.sql-load-script-source" value="META-INF/demo-data.sql"/>
    </properties>
  </persistence-unit>
</persistence>
