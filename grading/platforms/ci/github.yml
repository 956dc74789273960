# Copy to .github/workflows/grade.yml in the students' repository.
#
# The grader comes from the repository that the variable FUTEXLAB_REPOSITORY names (owner/name), so
# editing the tests changes no score. Publish the handout there: whatever a student's job can
# fetch, the student can read. If it is private, add a read-only secret FUTEXLAB_TOKEN.
name: grade
on: [push, workflow_dispatch]
permissions:
  contents: read

jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    env:
      FUTEXLAB_REPOSITORY: ${{ vars.FUTEXLAB_REPOSITORY }}
    steps:
      - name: Check the settings
        run: test -n "${FUTEXLAB_REPOSITORY:?set this variable to the repository of the course}"
      - uses: actions/checkout@v4
        with:
          path: submission
          persist-credentials: false
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.FUTEXLAB_REPOSITORY }}
          token: ${{ secrets.FUTEXLAB_TOKEN || github.token }}
          path: course
          persist-credentials: false
      - name: Build the grader
        run: make -C course all
      - name: Grade
        run: course/build/futexlab autograde submission --write junit=junit.xml --write markdown=summary.md --write html=report.html
      - name: Write the summary
        if: always()
        run: test ! -f summary.md || cat summary.md >>"$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: |
            junit.xml
            report.html
