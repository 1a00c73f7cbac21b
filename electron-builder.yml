# Run it through `npm run package`, which builds first, and adds the runtime and the notices.
appId: org.h5desk.app
productName: H5Desk
copyright: The H5Desk authors
artifactName: h5desk-${version}-${os}-${arch}.${ext}
icon: assets/icon.png
directories: { output: release, buildResources: assets }
publish: null
npmRebuild: false
electronLanguages: [en-US, en]

files:
  - dist/{app,preload,engine,sql,remote,h5desk,cli}.cjs
  - dist/h5desk.node
  - dist/renderer/**
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!node_modules/parquet-wasm/{bundler,esm}/**'
  - '!node_modules/h5wasm/dist/{esm,iife}/**'
asarUnpack:
  - dist/h5desk.node
  - node_modules/@duckdb/node-bindings-*/**
  - node_modules/better-sqlite3/prebuilds/**
extraResources:
  - { from: LICENSE, to: LICENSE.txt }
  - { from: dist/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }

electronFuses:
  # The `h5desk` command needs it.
  runAsNode: true
  enableCookieEncryption: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

fileAssociations:
  - { ext: h5, name: HDF5 file, mimeType: application/x-hdf5 }
  - { ext: hdf5, name: HDF5 file, mimeType: application/x-hdf5 }
  - { ext: he5, name: HDF-EOS5 file, mimeType: application/x-hdf5 }
  - { ext: nxs, name: NeXus file, mimeType: application/x-hdf5 }
  - { ext: h5ad, name: AnnData file, mimeType: application/x-hdf5 }
  - { ext: hdf, name: HDF file, mimeType: application/x-hdf, rank: Alternate }
  - { ext: nc, name: netCDF file, mimeType: application/x-netcdf, rank: Alternate }

# The .deb and the archive are made from this folder by the system's own tools, which need no download.
linux:
  target: dir
  executableName: h5desk-app
  category: Science
  extraResources: [{ from: assets/h5desk.sh, to: bin/h5desk }]

mac:
  target: dmg
  category: public.app-category.developer-tools
  extraResources: [{ from: assets/h5desk.sh, to: bin/h5desk }]

win:
  target: nsis
  extraResources: [{ from: assets/h5desk.cmd, to: bin/h5desk.cmd }]

nsis:
  oneClick: false
  perMachine: false
  include: assets/installer.nsh
