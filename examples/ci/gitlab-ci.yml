# As .gitlab-ci.yml, in a repository that holds job.sh, the zxcosim package, and its core in rtl/.
verify:
  image: debian:12
  script:
    - apt-get update && apt-get install -y ./zxcosim_*.deb
    - ./job.sh rtl my_cpu
  cache:
    paths: [.zxcosim-cache]
  artifacts:
    when: always
    paths: [reports]
    reports:
      junit: reports/junit.xml
